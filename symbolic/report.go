package symbolic

import (
	"fmt"
	"io"
	"slices"

	"github.com/edmonds/edmonds/internal/report"
	"github.com/edmonds/edmonds/ncrank"
)

// Parts sums a structure up as [ncrank.BlockForm] does. The first part has the
// unknowns that are left open, with the equations of their blocks. The third has
// the redundant equations, with the unknowns of their blocks. The second has the
// rest. Height and Width are the lengths of the lists, and the faults may overlap.
func (s *Structure[E]) Parts() (under, regular, over ncrank.Block) {
	if s == nil {
		return under, regular, over
	}
	return threeParts(s.Blocks, s.DependentRows, s.DependentCols)
}

func threeParts(blocks []Block, dependentRows, dependentCols []int) (under, regular, over ncrank.Block) {
	under.Cols, over.Rows = slices.Clone(dependentCols), slices.Clone(dependentRows)
	among := func(sorted []int, line int) bool { _, found := slices.BinarySearch(sorted, line); return found }
	for _, block := range blocks {
		for _, row := range block.Rows {
			if block.Kind == Underdetermined || block.Kind == Singular {
				under.Rows = append(under.Rows, row)
			} else if !among(dependentRows, row) {
				regular.Rows = append(regular.Rows, row)
			}
		}
		for _, col := range block.Cols {
			if block.Kind == Overdetermined || block.Kind == Singular {
				over.Cols = append(over.Cols, col)
			} else if !among(dependentCols, col) {
				regular.Cols = append(regular.Cols, col)
			}
		}
	}
	for _, part := range []*ncrank.Block{&under, &regular, &over} {
		slices.Sort(part.Rows)
		slices.Sort(part.Cols)
		part.Height, part.Width = len(part.Rows), len(part.Cols)
	}
	return under, regular, over
}

// ExplainBlocks is [ncrank.ExplainBlocks] for the ordinary rank.
func ExplainBlocks[E any](structure *Structure[E], legend *ncrank.Legend) (text string, whole bool, err error) {
	form, _, err := describeStructure(structure, legend)
	if err != nil {
		return "", false, err
	}
	text, whole = form.Text()
	return text, whole, nil
}

// DrawBlocks is [ncrank.DrawBlocks] for the ordinary rank. Rows and columns are
// only reordered, so it takes one pass over the entries.
func DrawBlocks[E any](w io.Writer, a *Matrix[E], structure *Structure[E], legend *ncrank.Legend) error {
	if a.contents() == nil {
		return public(errNilMatrix)
	}
	form, layout, err := describeStructure(structure, legend)
	if err != nil {
		return err
	}
	return draw(w, a.contents(), a.At, form, layout)
}

func draw(w io.Writer, a *formulaMatrix, at func(i, j int) *Formula, form *report.Form, layout report.Layout) error {
	if !layout.Fits(a.rows, a.cols, true) {
		return public(because(ErrCertificate, "the blocks are not those of a %d×%d matrix", a.rows, a.cols))
	}
	rowPlaces, colPlaces := report.Places(layout.RowOrder), report.Places(layout.ColOrder)
	layout.Nonzeros = func(yield func(row, col int) bool) {
		for i := range a.rows {
			cols, _ := a.entries.Row(i)
			for _, j := range cols {
				if !yield(rowPlaces[i], colPlaces[j]) {
					return
				}
			}
		}
	}
	layout.Entries = func() []string {
		entries := make([]string, a.rows*a.cols)
		for row, col := range layout.Nonzeros {
			entries[row*a.cols+col] = at(layout.RowOrder[row], layout.ColOrder[col]).String()
		}
		return entries
	}
	if _, err := io.WriteString(w, form.Draw(layout)); err != nil {
		return public(fmt.Errorf("writing the picture: %w", err))
	}
	return nil
}

func describeStructure[E any](s *Structure[E], legend *ncrank.Legend) (*report.Form, report.Layout, error) {
	if s == nil || s.Result == nil {
		return nil, report.Layout{}, public(because(ErrCertificate, "the structure is incomplete"))
	}
	under, regular, over := s.Parts()
	form := &report.Form{Rank: s.Result.Rank, MinimalRows: s.MinimalRows, MinimalCols: s.MinimalCols}
	form.Under, form.Regular, form.Over = report.Part(under), report.Part(regular), report.Part(over)
	if legend != nil {
		form.Legend = report.Legend(*legend)
	}
	layout := arrange(form, s.Blocks)
	if err := form.Check(); err != nil {
		return nil, layout, public(err)
	}
	return form, layout, nil
}

// arrange gives the form its shape and its fine blocks, and returns the order of the blocks.
func arrange(form *report.Form, blocks []Block) (layout report.Layout) {
	bands := map[Kind]int{
		Underdetermined: report.UnderBand, Singular: report.SingularBand,
		WellDetermined: report.RegularBand, Overdetermined: report.OverBand,
	}
	for _, block := range blocks {
		part := report.Part{Height: len(block.Rows), Width: len(block.Cols), Rows: block.Rows, Cols: block.Cols}
		if block.Kind == WellDetermined {
			form.Fine = append(form.Fine, part)
		}
		layout.Heights[bands[block.Kind]] += part.Height
		layout.Widths[bands[block.Kind]] += part.Width
		layout.RowOrder, layout.ColOrder = append(layout.RowOrder, part.Rows...), append(layout.ColOrder, part.Cols...)
	}
	form.Rows, form.Cols = len(layout.RowOrder), len(layout.ColOrder)
	return layout
}
