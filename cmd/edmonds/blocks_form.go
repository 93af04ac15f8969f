package main

import (
	"context"
	"iter"

	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// shownForm is a matrix in block form, as far as a picture shows it.
type shownForm[E any] struct {
	input *matrix.Space[E]
	// terms is nil if the matrix is large and its lines have to be combined.
	terms iter.Seq[matrix.Term[E]]
	// The line of the input that each one started from, counted from 1.
	rowNumbers, colNumbers []int
}

func showForm[E any](ctx context.Context, a *matrix.Space[E], form *ncrank.BlockForm[E]) (shownForm[E], error) {
	shown := shownForm[E]{input: a}
	switch rows, cols := a.Dims(); {
	case form.Fine != nil:
		shown.rowNumbers, shown.colNumbers = fromOne(form.RowOrder), fromOne(form.ColOrder)
		shown.terms = permuted(a, places(form.RowOrder), places(form.ColOrder))
	case max(rows, cols) <= gridCells:
		s, t, err := form.Bases(ctx, a, nil)
		if err != nil {
			return shown, err
		}
		transformed, err := a.Transform(s, t)
		if err != nil {
			return shown, err
		}
		shown.terms = transformed.Terms()
		// A row has earlier rows added to it, and a column later columns.
		for i := range rows {
			last := rows
			for a.Field().IsZero(s.At(i, last-1)) {
				last--
			}
			shown.rowNumbers = append(shown.rowNumbers, last)
		}
		for j := range cols {
			first := 1
			for a.Field().IsZero(t.At(first-1, j)) {
				first++
			}
			shown.colNumbers = append(shown.colNumbers, first)
		}
	case form.Rank == max(rows, cols):
		shown.terms = a.Terms()
	}
	return shown, nil
}

// places inverts a permutation.
func places(order []int) []int {
	inverse := make([]int, len(order))
	for place, line := range order {
		inverse[line] = place
	}
	return inverse
}

func permuted[E any](a *matrix.Space[E], rows, cols []int) iter.Seq[matrix.Term[E]] {
	return func(yield func(matrix.Term[E]) bool) {
		for term := range a.Terms() {
			if term.Row, term.Col = rows[term.Row], cols[term.Col]; !yield(term) {
				return
			}
		}
	}
}
