package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// How "A matrix" and "3x3 example" begin.
var titleStart = regexp.MustCompile(`^(?:A|\d+ ?[x×] ?\d+) \pL{3}`)

const longestTitle = 1000 // in bytes

// isFirstRow decides whether a line of prose is the first row of the matrix
// that l describes, or its title. It is an error if it could well be either.
func (t *Table) isFirstRow(l *layout, line, rest span) (bool, error) {
	row := layout{rows: []span{line}, by: l.by}
	cells := slices.Collect(t.cells(&row, line))
	spaced := l.by == spaces || l.cols == 1
	wordy := 0
	for _, cell := range cells {
		if hasWord(t.of(cell)) {
			wordy++
		}
	}
	if t.parses(&row) != nil {
		// With the right number of cells and few words, it is a mistyped row.
		return len(cells) == l.cols && wordy < len(cells) && !hasPhrase(t.of(line)), nil
	}
	if len(cells) != l.cols {
		// With separators and a plain entry, it is a row of the wrong length.
		return !spaced && wordy < len(cells) && !hasPhrase(t.of(line)), nil
	}
	first, _ := utf8.DecodeRuneInString(t.of(cells[0]))
	othersWordy := hasWord(t.of(rest))
	if spaced && (unicode.IsUpper(first) || !othersWordy) || wordy == len(cells) && !othersWordy {
		return false, faultAt(line.start, fault.ErrAmbiguous,
			"%s may be a heading or a row of variables: put # before a heading, or brackets around the matrix",
			expr.Excerpt(t.of(line)))
	}
	return true, nil
}

// checkFooter refuses a last row that may be a remark or a line of totals.
func (t *Table) checkFooter(l *layout) error {
	if l.bracketed || len(l.rows) < 2 {
		return nil
	}
	last := l.rows[len(l.rows)-1]
	others := span{l.rows[0].start, last.start}
	text := t.unpadded(last)
	label, _, _ := strings.Cut(strings.Map(func(r rune) rune {
		if isPadding(r) {
			return ' '
		}
		return unicode.ToLower(r)
	}, text[:min(len(text), 16)]), " ")
	remark := (l.by == spaces || l.cols == 1) && hasPhrase(text) || label == "total" || label == "sum"
	if remark && t.isProse(text, others) && !hasWord(t.of(others)) {
		return faultAt(last.start, fault.ErrAmbiguous,
			"%s may be a remark or a row of variables: put # before a remark, or brackets around the matrix",
			expr.Excerpt(text))
	}
	return nil
}

// isProse reports whether a line reads like words: it has no arithmetic, and
// it begins with a word, or has two together, one of which occurs nowhere else.
func (t *Table) isProse(line string, elsewhere span) bool {
	if len(line) > longestTitle || strings.ContainsAny(line, "+*^<") || t.directives.declared {
		return false
	}
	first, _, _ := strings.Cut(strings.Map(lettersOnly, line), " ")
	if !isWord(first) && !hasPhrase(line) && !titleStart.MatchString(line) {
		return false
	}
	fresh := map[string]bool{}
	for word := range strings.FieldsFuncSeq(line, notLetter) {
		if isWord(word) {
			fresh[word] = true
		}
	}
	for word := range strings.FieldsFuncSeq(t.of(elsewhere), notLetter) {
		delete(fresh, word)
	}
	return len(fresh) > 0
}

func notLetter(r rune) bool { return !unicode.IsLetter(r) }

func lettersOnly(r rune) rune {
	if notLetter(r) {
		return ' '
	}
	return r
}

// isWord tells words from the names that people give to variables: those are
// short, or spell a Greek letter. NaN and its like are neither.
func isWord(letters string) bool {
	return utf8.RuneCountInString(letters) >= 3 && !expr.IsGreekName(letters) && !expr.Reserved(letters)
}

func hasWord(text string) bool {
	for word := range strings.FieldsFuncSeq(text, notLetter) {
		if isWord(word) {
			return true
		}
	}
	return false
}

// hasPhrase reports whether a word stands beside another run of two or more
// letters, with only a space between them.
func hasPhrase(text string) bool {
	var previous string
	for piece := range strings.SplitSeq(text, " ") {
		first := piece[:len(piece)-len(strings.TrimLeftFunc(piece, unicode.IsLetter))]
		if len(previous) > 1 && len(first) > 1 && (isWord(previous) || isWord(first)) {
			return true
		}
		previous = piece[len(strings.TrimRightFunc(piece, unicode.IsLetter)):]
	}
	return false
}
