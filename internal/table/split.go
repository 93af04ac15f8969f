package table

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// separators is a set of things that may end a row or a cell.
type separators uint8

const (
	commas      separators = 1 << iota
	looseCommas            // those that are not between two digits
	semicolons
	tabs
	spaces // any white space that is not beside a binary operator
	newlines
	digits // each is a cell of its own
)

// plain marks the bytes that never separate, open or close anything.
var plain = func() (table [256]bool) {
	for c := range utf8.RuneSelf {
		table[c] = c > ' ' && !strings.ContainsRune(`,;()[]{}<"'`, rune(c))
	}
	return table
}()

// split yields the pieces of s between separators, trimmed. It does not look
// inside brackets, quotes or elements. Only spaces never give an empty piece.
func (t *Table) split(s span, by separators) iter.Seq[span] {
	if by == digits {
		return t.eachDigit(s)
	}
	return func(yield func(span) bool) {
		start, depth := s.start, 0
		begun := false // the piece has more than white space
		for at := s.start; at < s.end; {
			c, size, cut := t.text[at], 1, false
			switch {
			case plain[c]:
				begun = true
				at++
				continue
			case c == '(' || c == '[' || c == '{':
				depth++
			case c == ')' || c == ']' || c == '}':
				depth = max(0, depth-1)
			case c == '<':
				_, length := expr.CutElement(t.text[at:s.end])
				size = max(1, length)
			case c == ',':
				cut = by&commas != 0 || by&looseCommas != 0 && !betweenDigits(t.text, at)
			case c == ';':
				cut = by&semicolons != 0
			case c == '\t' && by&tabs != 0, c == '\n' && by&newlines != 0:
				cut = true
			default:
				rest := t.text[at:s.end]
				if gap := leadingSpace(rest, by); gap > 0 {
					size = gap
					if by&spaces != 0 && begun && depth == 0 && gapSeparates(t.text[start:at], rest[gap:], by) {
						if !yield(span{t.trim(span{start, at}).start, at}) {
							return
						}
						start, begun = at+gap, false
					}
					at += size
					continue
				}
				if _, size = utf8.DecodeRuneInString(rest); !begun {
					size = max(size, quotedLength(rest))
				}
			}
			if begun = true; cut && depth == 0 {
				if !yield(t.trim(span{start, at})) {
					return
				}
				start, begun = at+1, false
			}
			at += size
		}
		yield(t.trim(span{start, s.end}))
	}
}

func (t *Table) eachDigit(s span) iter.Seq[span] {
	return func(yield func(span) bool) {
		for at := s.start; at < s.end; at++ {
			if isDigit(t.text[at]) && !yield(span{at, at + 1}) {
				return
			}
		}
	}
}

// leadingSpace returns the length of the white space with which text begins,
// up to any of it that is a separator in its own right.
func leadingSpace(text string, by separators) int {
	for at, r := range text {
		if !unicode.IsSpace(r) || r == '\t' && by&tabs != 0 || r == '\n' && by&newlines != 0 {
			return at
		}
	}
	return len(text)
}

// gapSeparates is MATLAB's rule for the white space between two texts: "x -y"
// is two entries, but "x - y" and "x *y" are one.
func gapSeparates(before, after string, by separators) bool {
	last, _ := utf8.DecodeLastRuneInString(before)
	next, size := utf8.DecodeRuneInString(after)
	if after == "" || next == ',' && by&commas != 0 || expr.Operator(last) != 0 {
		return false
	}
	if next == '.' && len(after) > 1 && strings.IndexByte("*/^", after[1]) >= 0 {
		return false
	}
	switch expr.Operator(next) {
	case 0:
		return true
	case '+', '-':
		return size < len(after) && leadingSpace(after[size:], 0) == 0 && !endsComplex(last, after)
	}
	return false
}

var imaginaryPart = regexp.MustCompile(`^[-+]\d+\.\d*(?:e[-+]\d+)?j`)

// endsComplex reports whether a gap is the padding in NumPy's "1. +0.5j".
func endsComplex(last rune, after string) bool {
	if last != '.' && (last < '0' || last > '9') {
		return false
	}
	after = after[:min(len(after), 32)]
	return strings.Contains(after, "j") && imaginaryPart.MatchString(after)
}

func betweenDigits(text string, at int) bool {
	return at > 0 && at+1 < len(text) && isDigit(text[at-1]) && isDigit(text[at+1])
}

// quotedLength returns the length of the quotation with which text begins, or
// 0 if it does not begin with one that ends on the same line.
func quotedLength(text string) int {
	open, size := utf8.DecodeRuneInString(text)
	closer := open
	switch open {
	case '"', '\'':
	case '“', '‘':
		closer++
	default:
		return 0
	}
	for at, r := range text[size:] {
		if r == closer {
			return size + at + size
		}
		if r == open || r == '\n' {
			break
		}
	}
	return 0
}

// unquote returns the inside of a quoted cell, and any other cell as it is.
func (t *Table) unquote(cell span) span {
	if text := t.of(cell); text != "" && !plain[text[0]] && quotedLength(text) == len(text) {
		_, size := utf8.DecodeRuneInString(text)
		return t.trim(span{cell.start + size, cell.end - size})
	}
	return cell
}

// has reports whether one of the separators splits one of the rows.
func (t *Table) has(by separators, rows ...span) bool {
	var marks string
	for mark, set := range map[string]separators{",": commas | looseCommas, ";": semicolons, "\t": tabs} {
		if by&set != 0 {
			marks += mark
		}
	}
	for _, row := range rows {
		if by&(spaces|newlines) == 0 && !strings.ContainsAny(t.of(row), marks) {
			continue
		}
		pieces := 0
		for range t.split(row, by) {
			if pieces++; pieces > 1 {
				return true
			}
		}
	}
	return false
}

// rowsOf splits s into rows, and leaves out those that have no entry.
func (t *Table) rowsOf(pieces iter.Seq[span]) ([]span, error) {
	return collectRows(func(yield func(span) bool) {
		for row := range pieces {
			if strings.TrimLeftFunc(t.of(row), isPadding) != "" && !yield(row) {
				return
			}
		}
	})
}

// collectRows lists rows. If they are many it counts them first, which costs
// less than growing the list.
func collectRows(all iter.Seq[span]) ([]span, error) {
	const many = 1 << 14
	var rows []span
	count := 0
	for row := range all {
		if count++; count > MaxWritten {
			return nil, faultAt(row.start, fault.ErrTooLarge, "there are more than %d rows", MaxWritten)
		}
		if count <= many {
			rows = append(rows, row)
		}
	}
	if count > many {
		rows = slices.AppendSeq(make([]span, 0, count), all)
	}
	return rows, nil
}

func isPadding(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' || r == '"' }

// lines yields the lines of s, untrimmed.
func (t *Table) lines(s span) iter.Seq[span] {
	return func(yield func(span) bool) {
		at := s.start
		for line := range strings.SplitSeq(t.of(s), "\n") {
			if !yield(span{at, at + len(line)}) {
				return
			}
			at += len(line) + 1
		}
	}
}
