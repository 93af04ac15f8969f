package table

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

var (
	// Taken for a comment, a spreadsheet's error value would hide a row.
	spreadsheetError = regexp.MustCompile(`^#(N/A|(N/[BD]|I/T|NV|BRAK|YOK)\b|Н/Д|` +
		`[¡¿]?\p{Lu}[\p{Lu}/0]{2,11}[!?]|#{2,}[,;\t])`)
	// Octave saves these kinds of matrix as lists, which would pass for rows.
	octaveList = regexp.MustCompile(`^# (type: (float )?(complex )?(sparse|diagonal|permutation) .*matrix|ndims: \d+)$`)
	// Taken for a comment or a title, a damaged banner would leave a table of
	// indices to be read as the matrix.
	marketBanner = regexp.MustCompile(`(?i)market\W+matrix\W+(coordinate|array)|%%MatrixMarket`)
)

func lateBanner(at int) error {
	return faultAt(at, fault.ErrSyntax,
		"a Matrix Market banner must come first, with nothing before its %%%%MatrixMarket")
}

// commentMarks are the bytes that blankComments acts on.
var commentMarks = newByteSet("\n[]{}<.\\#%/(`\xe2\xef")

// blankComments sets t.text, and reads the directives among the comments.
func (t *Table) blankComments() error {
	if found := marketBanner.FindStringIndex(t.source[:min(len(t.source), 1<<13)]); found != nil {
		return lateBanner(found[0])
	}
	var text []byte // made at the first comment
	blank := func(from, to int, keepLines bool) {
		if text == nil {
			text = []byte(t.source)
		}
		for i := from; i < to; i++ {
			if text[i] != '\n' || !keepLines {
				text[i] = ' '
			}
		}
	}
	var previous byte // the last byte on this line that is neither blank nor comment
	depth, latex := 0, strings.Contains(t.source, `\begin{`)
	for at := 0; at < len(t.source); {
		c, size := t.source[at], 1
		switch c {
		case ' ', '\t':
			at++
			continue
		case '\n':
			c = 0
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case '<':
			_, length := expr.CutElement(t.source[at:])
			size = max(1, length)
		case '.', '\\':
			if latex && strings.HasPrefix(t.source[at:], `\\`) { // it ends a row
				size = 2
				break
			}
			if c == '.' && !strings.HasPrefix(t.source[at:], "...") {
				break
			}
			if length := continuation(t.source[at:], depth); length > 0 && previous != 0 {
				if isDigit(t.source[at-1]) && c == '\\' && at+length < len(t.source) && isDigit(t.source[at+length]) {
					return faultAt(at, fault.ErrAmbiguous,
						"the backslash may split one number or stand between two: join the lines")
				}
				blank(at, at+length, false)
				at += length
				continue
			}
		case '#', '%', '/', '(', '`', '\xe2', '\xef':
			length, err := t.comment(at, previous)
			if err != nil {
				return err
			}
			if length > 0 {
				blank(at, at+length, true)
				at += length
				continue
			}
		default:
			size += commentMarks.distance(t.source[at+1:])
			for c = t.source[at+size-1]; c == ' ' || c == '\t'; c = t.source[at+size-1] {
				size--
			}
		}
		previous = c
		at += size
	}
	if t.text = t.source; text != nil {
		t.text = string(text)
	}
	return nil
}

// continuation returns the length of a mark that joins the next line to this
// one, with the line end: MATLAB's "..." inside brackets, or a backslash.
func continuation(text string, depth int) int {
	rest, ok := strings.CutPrefix(text, `\`)
	if !ok && depth > 0 {
		rest, ok = strings.CutPrefix(text, "...")
	}
	if !ok {
		return 0
	}
	if rest = strings.TrimLeft(rest, " \t"); !strings.HasPrefix(rest, "\n") {
		return 0
	}
	return len(text) - len(rest) + 1
}

// comment returns the length of the comment or invisible mark at an offset,
// or 0 if there is none.
func (t *Table) comment(at int, previous byte) (int, error) {
	rest := t.source[at:]
	for _, invisible := range []string{"\ufeff", "\u200b", "\u200e", "\u200f"} {
		// Inside an entry, a space in its place could split the entry in two.
		if !strings.HasPrefix(rest, invisible) {
			continue
		}
		if previous == 0 || t.afterBreak(at) || t.beforeBreak(at+len(invisible)) {
			return len(invisible), nil
		}
	}
	if closer := blockCloser(rest, previous); closer != "" {
		length := strings.Index(rest[2:], closer)
		if length < 0 {
			return 0, faultAt(at, fault.ErrSyntax, "this comment is never closed by %q", closer)
		}
		if inner := strings.Index(rest[2:2+length], rest[:2]); inner >= 0 {
			return 0, faultAt(at+2+inner, fault.ErrAmbiguous, "comments cannot be nested")
		}
		return length + 4, nil
	}
	if !t.startsLineComment(at, previous) {
		return 0, nil
	}
	line, _, _ := strings.Cut(rest, "\n")
	switch head := line[:min(len(line), 40)]; {
	case spreadsheetError.MatchString(head):
		return 0, faultAt(at, fault.ErrSyntax,
			"%s is a spreadsheet's error value", expr.Excerpt(spreadsheetError.FindString(head)))
	case head[0] == '#' && at > 1 && t.source[at-1] == '.' && isDigit(t.source[at-2]):
		return 0, faultAt(at, fault.ErrAmbiguous,
			"%s may be a comment or, as in 1.#INF, a value that is not a number: put a space before a comment",
			expr.Excerpt(line))
	case head[0] == '%' && strings.HasPrefix(strings.ToLower(strings.TrimLeft(head, "% ")), "matrixmarket matrix "):
		return 0, lateBanner(at)
	case octaveList.MatchString(head):
		return 0, faultAt(at, fault.ErrAmbiguous,
			"after %s, Octave does not list the rows of the matrix: save full(A) with -ascii", expr.Excerpt(line))
	case strings.HasPrefix(line, "# type: ") && strings.HasSuffix(line, "matrix"):
		if t.saved++; t.saved > 1 {
			return 0, faultAt(at, fault.ErrAmbiguous, "Octave has saved a second matrix here: keep one in a file")
		}
	case strings.HasPrefix(line, DirectivePrefix):
		return len(line), t.directives.read(line, at)
	}
	return len(line), nil
}

func (t *Table) afterBreak(at int) bool { return strings.IndexByte(" \t,;", t.source[at-1]) >= 0 }

func (t *Table) beforeBreak(at int) bool {
	return at == len(t.source) || strings.IndexByte(" \t\n,;", t.source[at]) >= 0
}

// blockCloser returns the mark that ends the block comment with which text
// begins, or "" if it does not begin with one.
func blockCloser(text string, previous byte) string {
	switch text[:min(2, len(text))] {
	case "(*":
		return "*)"
	case "/*":
		return "*/"
	case "#=":
		if !strings.HasPrefix(text, "#==") { // that is a ruled line
			return "=#"
		}
	case "%{":
		if line, _, _ := strings.Cut(text, "\n"); previous == 0 && strings.TrimSpace(line) == "%{" {
			return "%}"
		}
	}
	return ""
}

// startsLineComment tells comments from 50%, x % 2, 1//2 and Mathematica's
// }} // Transpose, none of which may be dropped in silence.
func (t *Table) startsLineComment(at int, previous byte) bool {
	rest := t.source[at:]
	if rest[0] == '#' || previous == 0 && strings.HasPrefix(rest, "```") { // a Markdown fence
		return true
	}
	after, ok := strings.CutPrefix(rest, "%")
	if !ok {
		after, ok = strings.CutPrefix(rest, "//")
		ok = ok && previous != '}'
	}
	if !ok || previous == 0 || strings.IndexByte(";[]", previous) >= 0 {
		return ok
	}
	words := strings.TrimLeft(after, " \t")
	first, _ := utf8.DecodeRuneInString(words)
	return len(words) < len(after) && unicode.IsLetter(first) && strings.IndexByte(" \t,", t.source[at-1]) >= 0
}
