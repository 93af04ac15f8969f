package table

import (
	"regexp"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

var (
	// What MATLAB prints above a matrix.
	bareAssignment = regexp.MustCompile(`^\pL[\pL\pN_]*\s*=$`)
	// What MATLAB and Octave print above each part of a wide matrix.
	columnRange = regexp.MustCompile(`(?m)^ *(Columns 1 (through|and) \d+):? *$`)
	// What tells Excel the separator.
	separatorLines = map[string]separators{"sep=,": commas, "sep=;": semicolons, "sep=\t": tabs}
)

// findLayout finds the matrix in the text, and sets t.layout.
func (t *Table) findLayout() (err error) {
	body := span{0, len(t.text)}
	if t.opts.BitRows {
		t.layout, err = t.digitRows(body)
		return err
	}
	if found := columnRange.FindStringSubmatchIndex(t.head(body)); found != nil {
		return faultAt(found[2], fault.ErrSyntax,
			"the matrix was printed a few columns at a time: paste mat2str(A) instead")
	}
	for line, by := range separatorLines {
		if strings.HasPrefix(t.text, line+"\n") {
			t.declaredSeparator, body.start = by, len(line)
		}
	}
	if t.layout, err = t.afterTitle(body); err != nil {
		return err
	}
	if err := t.checkBannerless(&t.layout); err != nil {
		return err
	}
	return t.checkFooter(&t.layout)
}

// framed tries the layouts in which something marks where the matrix is. Each
// reports whether the text is of its kind and, if so, what is wrong with it.
func (t *Table) framed(body span) (l layout, found bool, err error) {
	for _, find := range []func(span) (layout, bool, error){t.inLaTeX, t.drawn, t.labelled, t.inProgram} {
		if l, found, err = find(body); found {
			break
		}
	}
	return l, found, err
}

// afterTitle returns the layout of body, leaving out its first line if that
// can only be a title.
func (t *Table) afterTitle(body span) (layout, error) {
	if l, found, err := t.framed(body); found {
		return l, err
	}
	line, rest := t.firstLine(body)
	for line.start < line.end && t.unpadded(line) == "" {
		line, rest = t.firstLine(rest)
	}
	if bareAssignment.MatchString(t.unpadded(line)) {
		body = rest // Octave may put a title here, such as "Diagonal Matrix"
		line, rest = t.firstLine(body)
	}
	text := t.unpadded(line)
	caption := strings.HasSuffix(text, ":") && (hasWord(text) || expr.IsName(text[:len(text)-1]))
	if t.unpadded(rest) == "" || !caption && !t.isProse(text, rest) {
		return t.delimited(body)
	}
	l, found, err := t.framed(rest)
	if !found {
		if l, err = t.delimited(rest); err == nil && !caption {
			var isRow bool
			if isRow, err = t.isFirstRow(&l, line, rest); isRow {
				return t.delimited(body)
			}
		}
	}
	t.note("line %d, %s, was skipped as a title", t.line(line.start), expr.Excerpt(text))
	return l, err
}

// digitRows is the layout in which each line is a row, and each digit an entry.
func (t *Table) digitRows(body span) (layout, error) {
	isOther := func(r rune) bool { return !isPadding(r) && (r < '0' || r > '9') }
	if at := strings.IndexFunc(t.of(body), isOther); at >= 0 {
		return layout{}, faultAt(at, fault.ErrSyntax, "rows of bits have only digits, but here is %s",
			expr.Excerpt(t.text[at:]))
	}
	rows, err := t.rowsOf(t.lines(body))
	if err != nil {
		return layout{}, err
	}
	return t.choose(layout{rows: rows, by: digits})
}
