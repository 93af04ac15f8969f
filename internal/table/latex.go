package table

import (
	"regexp"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// scenery is the LaTeX that only opens, closes, spaces or numbers a display.
const scenery = `\s|[$&~]|\\[][(),;:! \\]|\\(?:displaystyle|quad|qquad|nonumber|notag)\b|` +
	`\\(?:begin|end)\{(?:equation|align|gather|displaymath|math)\*?\}|\\(?:label|tag)\{[^{}]*\}|` +
	`\\(?:left|right|[bB]igg?[lr]?)\s*(?:[][()|.]|\\[{}|]|\\[lr]?[vV]ert\b)`

var (
	latexBegin = regexp.MustCompile(`\\begin\{((?:[pbBvV]?(?:small)?matrix\*?)|array)\}` +
		`(?:\[[lcr]\])?(?:\{(?:[lcr| ]|\*\{\d+\}\{[lcr|]+\})+\})?`)
	beforeLaTeX = regexp.MustCompile(`^(?:(?:` + scenery + `)*[^\n]*(?:=|\\coloneqq))?(?:` + scenery + `|[(\[])*$`)
	afterLaTeX  = regexp.MustCompile(`^(?:` + scenery + `|[)\].,;])*`)
	// What may follow the end of a row: more space, or rules.
	rowSpacing = regexp.MustCompile(`^(?:\[-?[\d.]+ ?[a-z]{2}\])?(?:\s|\\hline\b|\\noalign\{[^{}]*\})*`)
)

// inLaTeX finds a matrix environment, with & between cells and \\ between rows.
func (t *Table) inLaTeX(body span) (l layout, found bool, err error) {
	body = t.trim(body)
	begin := latexBegin.FindStringSubmatchIndex(t.head(body))
	if begin == nil {
		return l, false, nil
	}
	if before := t.text[body.start : body.start+begin[0]]; !beforeLaTeX.MatchString(before) {
		if strings.Contains(before, "\n") && !strings.ContainsAny(before[:strings.Index(before, "\n")], `\$=`) {
			return l, false, nil // the first line may be a title
		}
		return l, true, faultAt(body.start, fault.ErrAmbiguous,
			"%s before the matrix could change its meaning: apply it first or remove it", expr.Excerpt(before))
	}
	closer := `\end{` + t.text[body.start+begin[2]:body.start+begin[3]] + `}`
	inside := span{body.start + begin[1], body.end}
	length := strings.Index(t.of(inside), closer)
	if length < 0 {
		return l, true, faultAt(body.start+begin[0], fault.ErrSyntax,
			"this matrix is never closed by %s: is the file cut short?", closer)
	}
	inside.end = inside.start + length
	rest := span{inside.end + len(closer), body.end}
	if rest.start += len(afterLaTeX.FindString(t.head(rest))); rest.start < rest.end {
		return l, true, t.afterMatrix(rest)
	}
	l, err = t.latexCells(inside)
	l.spell = func(cell span) (string, error) { return fromLaTeX(t.of(cell)) }
	return l, true, err
}

func (t *Table) latexCells(s span) (layout, error) {
	var rows [][]span
	count := 0
	for s.start < s.end {
		s.start += len(rowSpacing.FindString(t.head(s)))
		text, _, ended := strings.Cut(t.of(s), `\\`)
		if strings.TrimSpace(text) != "" {
			var row []span
			at := s.start
			for cell := range strings.SplitSeq(text, "&") {
				if count++; count > MaxWritten {
					return layout{}, faultAt(at, fault.ErrTooLarge, "there are more than %d entries", MaxWritten)
				}
				row = append(row, t.trim(span{at, at + len(cell)}))
				at += len(cell) + 1
			}
			rows = append(rows, row)
		}
		if s.start += len(text); ended {
			s.start += len(`\\`)
		}
	}
	return t.listedRows(rows)
}
