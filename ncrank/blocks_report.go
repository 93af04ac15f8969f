package ncrank

import (
	"context"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/edmonds/edmonds/internal/report"
	"github.com/edmonds/edmonds/matrix"
)

// Legend gives a report or a picture the user's own words. Any field may be
// empty, and a nil pointer means that all are.
type Legend struct {
	// Title and Caption are the two lines above a picture.
	Title, Caption string
	// Rows and Cols name every equation and every unknown. If one is nil, those
	// are numbered from 1.
	Rows, Cols []string
}

// ExplainBlocks says in an engineer's words which unknowns are left open, which
// equations are redundant, and how to mend that. The wording may change. Long
// lists are cut short, and whole reports whether none was. Names are quoted
// where needed, so the text is safe to print.
//
// It does not verify the form. The error matches [matrix.ErrShape] if the labels
// do not fit, and [ErrCertificate] for a form that is incomplete.
func ExplainBlocks[E any](form *BlockForm[E], legend *Legend) (text string, whole bool, err error) {
	described, err := describeForm(form, legend)
	if err != nil {
		return "", false, err
	}
	text, whole = described.Text()
	return text, whole, nil
}

// DrawBlocks writes an SVG picture of a in its block form. A small matrix has its
// entries written out. Past 160 rows or columns a mark stands for several entries,
// so the file stays small, and a form that combines lines is drawn in outline.
//
// The errors are those of [ExplainBlocks] and [BlockForm.Bases], and those of w.
// Of opts it uses Workers and MemoryLimit.
func DrawBlocks[E any](
	ctx context.Context, w io.Writer, a *matrix.Space[E], form *BlockForm[E], legend *Legend, opts *Options,
) error {
	if a.Field() == nil {
		return errNoSpace
	}
	described, err := describeForm(form, legend)
	if err != nil {
		return err
	}
	layout, err := layOut(ctx, a, form, opts)
	if err != nil {
		return err
	}
	if _, err := io.WriteString(w, described.Draw(layout)); err != nil {
		return fmt.Errorf("ncrank: writing the picture: %w", err)
	}
	return nil
}

func describeForm[E any](form *BlockForm[E], legend *Legend) (*report.Form, error) {
	if form == nil || form.SmallestImage.Field() == nil || form.Largest.Field() == nil {
		return nil, fmt.Errorf("ncrank: %w: the form is incomplete", ErrCertificate)
	}
	described := &report.Form{
		Rank: form.Rank, Rows: form.SmallestImage.Ambient(), Cols: form.Largest.Ambient(),
		Under: report.Part(form.Underdetermined), Regular: report.Part(form.Regular),
		Over: report.Part(form.Overdetermined),
	}
	for _, block := range form.Fine {
		described.Fine = append(described.Fine, report.Part(block))
	}
	if legend != nil {
		described.Legend = report.Legend(*legend)
	}
	if err := described.Check(); err != nil {
		return nil, fmt.Errorf("ncrank: %w", err)
	}
	return described, nil
}

// layOut puts a into its block form, as far as a picture needs that.
func layOut[E any](
	ctx context.Context, a *matrix.Space[E], form *BlockForm[E], opts *Options,
) (layout report.Layout, err error) {
	for band, b := range map[int]Block{
		report.UnderBand: form.Underdetermined, report.RegularBand: form.Regular, report.OverBand: form.Overdetermined,
	} {
		layout.Heights[band], layout.Widths[band] = b.Height, b.Width
	}
	rows, cols := a.Dims()
	if form.Fine != nil {
		layout.RowOrder, layout.ColOrder = form.RowOrder, form.ColOrder
	}
	fits := layout.Fits(rows, cols, form.Fine != nil)
	if !fits || form.SmallestImage.Ambient() != rows || form.Largest.Ambient() != cols {
		return layout, fmt.Errorf("ncrank: %w: the form is not that of a %d×%d matrix", ErrCertificate, rows, cols)
	}
	terms := a.Terms()
	switch {
	case form.Fine != nil:
		terms = permuted(terms, report.Places(form.RowOrder), report.Places(form.ColOrder))
	case max(rows, cols) <= report.GridCells:
		s, t, err := form.Bases(ctx, a, opts)
		if err != nil {
			return layout, err
		}
		transformed, err := a.Transform(s, t)
		if err != nil {
			return layout, err
		}
		terms, layout.Combined = transformed.Terms(), form.Rank < max(rows, cols)
		layout.RowOrder, layout.ColOrder = origins(s, t)
	case form.Rank < max(rows, cols):
		return layout, nil
	}
	layout.Nonzeros = func(yield func(row, col int) bool) {
		for term := range terms {
			if !yield(term.Row, term.Col) {
				return
			}
		}
	}
	layout.Entries = func() []string {
		entries := make([]string, rows*cols)
		for term := range terms {
			name := ""
			if term.Var != matrix.Constant {
				name = a.Name(term.Var)
			}
			addTerm(&entries[term.Row*cols+term.Col], a.Field().Format(term.Coef), name)
		}
		return entries
	}
	return layout, nil
}

// origins returns the line of the input that each row of s and column of t started
// from. A row has earlier rows added to it, and a column later columns.
func origins[E any](s, t *matrix.Dense[E]) (rows, cols []int) {
	height, _ := s.Dims()
	width, _ := t.Dims()
	rows, cols = make([]int, height), make([]int, width)
	for i := range rows {
		for rows[i] = height - 1; rows[i] > 0 && s.Field().IsZero(s.At(i, rows[i])); {
			rows[i]--
		}
	}
	for j := range cols {
		for cols[j] < width-1 && t.Field().IsZero(t.At(cols[j], j)) {
			cols[j]++
		}
	}
	return rows, cols
}

func permuted[E any](terms iter.Seq[matrix.Term[E]], rows, cols []int) iter.Seq[matrix.Term[E]] {
	return func(yield func(matrix.Term[E]) bool) {
		for term := range terms {
			term.Row, term.Col = rows[term.Row], cols[term.Col]
			if !yield(term) {
				return
			}
		}
	}
}

// addTerm writes one more term of an entry, unless it already overfills a cell.
func addTerm(entry *string, number, name string) {
	const longEnough = 64
	text := number + "·" + name
	switch {
	case len(*entry) >= longEnough:
		return
	case name == "":
		text = number
	case number == "1" || number == "-1":
		text = strings.TrimSuffix(number, "1") + name
	case strings.LastIndexAny(number, "+-") > 0:
		text = "(" + number + ")·" + name
	}
	if *entry != "" && !strings.HasPrefix(text, "-") {
		*entry += "+"
	}
	*entry += text
}
