package report

import (
	"fmt"
	"strings"

	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/internal/fault"
)

// Legend holds the user's own words. It converts from ncrank.Legend.
type Legend struct {
	Title, Caption string
	Rows, Cols     []string
}

// Part is a block, with the rows and columns of the input that it involves.
// It converts from ncrank.Block.
type Part struct {
	Height, Width int
	Rows, Cols    []int
}

// Form is a system of equations, cut up by what is wrong with it.
type Form struct {
	Rank, Rows, Cols int
	// Under has the unknowns that are left open, Over the equations that depend on
	// each other, and Regular the rows and columns that neither involves.
	Under, Regular, Over Part
	// Fine has the blocks of the regular part, in triangular order, if they are known.
	Fine []Part
	// MinimalRows and MinimalCols are dependent, and no part of them is. They may be unknown.
	MinimalRows, MinimalCols []int
	Legend
}

// Check returns an error unless the labels and the lists fit the shape.
func (f *Form) Check() error {
	if f.Legend.Rows != nil && len(f.Legend.Rows) != f.Rows || f.Legend.Cols != nil && len(f.Legend.Cols) != f.Cols {
		return fmt.Errorf("%w: there are %d and %d labels for %d rows and %d columns",
			fault.ErrShape, len(f.Legend.Rows), len(f.Legend.Cols), f.Rows, f.Cols)
	}
	within := func(positions []int, n int) bool {
		for _, position := range positions {
			if position < 0 || position >= n {
				return false
			}
		}
		return true
	}
	minimal := Part{Rows: f.MinimalRows, Cols: f.MinimalCols}
	for _, part := range append([]Part{f.Under, f.Regular, f.Over, minimal}, f.Fine...) {
		if !within(part.Rows, f.Rows) || !within(part.Cols, f.Cols) {
			return fmt.Errorf("%w: a block has a row or column that the matrix lacks", fault.ErrCertificate)
		}
	}
	return nil
}

// headings returns one line for each of the three parts.
func (f *Form) headings() (under, regular, over string) {
	under, regular, over = "underdetermined: none", "regular: none", "overdetermined: none"
	if f.Cols > f.Rank {
		under = "underdetermined: " + describe.Count(f.Cols-f.Rank, "equation") + " too few"
	}
	if f.Rows > f.Rank {
		over = "overdetermined: " + describe.Count(f.Rows-f.Rank, "equation") + " too many"
	}
	if len(f.Regular.Rows)+len(f.Regular.Cols) > 0 {
		regular = "regular: in neither fault"
	}
	if len(f.Fine) > 1 {
		largest := 0
		for _, block := range f.Fine {
			largest = max(largest, block.Height)
		}
		regular += fmt.Sprintf("; %d fine blocks, the largest %d×%[2]d", len(f.Fine), largest)
	}
	return under, regular, over
}

// Text explains the form, and reports whether every list is given in full.
func (f *Form) Text() (text string, whole bool) {
	w := &writer{legend: f.Legend, whole: true}
	under, regular, over := f.headings()
	fmt.Fprintln(w, under)
	w.cols(f.Under.Cols, "unknown is left open", "unknowns are left open")
	w.rows(f.Under.Rows, "equation ties them together", "equations tie them together")
	if len(f.MinimalCols) < len(f.Under.Cols) {
		w.cols(f.MinimalCols, "of them is in no equation", "of them can change while the others stay fixed")
	}
	w.cure(f.Cols-f.Rank, len(f.Under.Cols), "fix the value of", "those unknowns")
	fmt.Fprintln(w, regular)
	w.cols(f.Regular.Cols, "unknown is determined", "unknowns are determined")
	w.rows(f.Regular.Rows, "equation follows from no others", "equations follow from no others")
	fmt.Fprintln(w, over)
	w.rows(f.Over.Rows, "equation is redundant or in conflict", "equations are redundant or in conflict")
	w.cols(f.Over.Cols, "unknown is involved", "unknowns are involved")
	if len(f.MinimalRows) < len(f.Over.Rows) {
		w.rows(f.MinimalRows, "of them is so by itself", "of them are so by themselves")
	}
	w.cure(f.Rows-f.Rank, len(f.Over.Rows), "drop", "those equations")
	w.fineBlocks(f.Fine)
	return w.String(), w.whole
}

type writer struct {
	strings.Builder
	legend Legend
	whole  bool
}

func (w *writer) list(positions []int, labels []string, most int) string {
	text, whole := Runs(positions, labels, most)
	w.whole = w.whole && whole
	return text
}

func (w *writer) rows(positions []int, one, many string) {
	w.line(positions, w.legend.Rows, "row", one, many)
}

func (w *writer) cols(positions []int, one, many string) {
	w.line(positions, w.legend.Cols, "column", one, many)
}

// line says something of some rows or columns, unless there are none.
func (w *writer) line(positions []int, labels []string, noun, one, many string) {
	const mostRuns = 100
	if len(positions) == 0 {
		return
	}
	statement, list := one, w.list(positions, labels, mostRuns)
	if len(positions) > 1 {
		statement, noun = many, noun+"s"
	}
	if labels == nil {
		list = noun + " " + list
	}
	fmt.Fprintf(w, "  %d %s: %s\n", len(positions), statement, list)
}

// cure says how to remove a fault of so many dimensions among so many lines.
// Any one of the lines removes one dimension, but not every two remove two.
func (w *writer) cure(excess, among int, action, lines string) {
	switch {
	case excess == 0:
	case among == 1:
		fmt.Fprintf(w, "  to mend it, %s that one\n", action)
	case excess == among:
		fmt.Fprintf(w, "  to mend it, %s each of %s\n", action, lines)
	case excess == 1:
		fmt.Fprintf(w, "  to mend it, %s any one of %s\n", action, lines)
	default:
		fmt.Fprintf(w, "  to mend it, %s %d of %s; not every choice need work\n", action, excess, lines)
	}
}

func (w *writer) fineBlocks(blocks []Part) {
	const mostBlocks, mostRuns = 20, 6
	if len(blocks) < 2 {
		return
	}
	w.WriteString("fine blocks, to be solved from the last to the first:\n")
	for k, block := range blocks[:min(mostBlocks, len(blocks))] {
		rows, cols := w.list(block.Rows, w.legend.Rows, mostRuns), w.list(block.Cols, w.legend.Cols, mostRuns)
		fmt.Fprintf(w, "  %2d: rows %s; columns %s\n", k+1, rows, cols)
	}
	if len(blocks) > mostBlocks {
		fmt.Fprintf(w, "  and %d more\n", len(blocks)-mostBlocks)
		w.whole = false
	}
}

// Neither returns the numbers below n that neither list has.
func Neither(n int, first, second []int) (others []int) {
	listed := make([]bool, n)
	for _, list := range [][]int{first, second} {
		for _, i := range list {
			listed[i] = true
		}
	}
	for i, in := range listed {
		if !in {
			others = append(others, i)
		}
	}
	return others
}
