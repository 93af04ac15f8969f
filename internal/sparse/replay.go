package sparse

import (
	"errors"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

var errSingular = errors.New("the submatrix of the pivots is singular")

// VerifyMinor checks that a minor of m is invertible, and that no larger one is.
// It trusts nothing in the minor, and makes no choices.
func VerifyMinor(e *kernel.Engine[uint64], m *Matrix[uint64], minor *Minor) error {
	e.Env.Reserve("the sparse rank", planBytes(m))
	if err := checkPivots(m, minor); err != nil {
		return err
	}
	s := newSchur(smallestField(e, m), m, m.Transpose(), minor.Pivots[:minor.Structural])
	core := minor.Pivots[minor.Structural:]
	if s.flipped {
		core = mirror(core)
	}
	if !s.follow(core) {
		return errSingular
	}
	if _, found := s.escapee(func() {}); found {
		return fmt.Errorf("the %d pivots leave a remainder that is not zero", minor.Rank())
	}
	return nil
}

// CheckPlaces checks that each pivot has a row and a column of its own, in a
// matrix of the given shape.
func CheckPlaces(rows, cols int, minor *Minor) error {
	if minor.Structural < 0 || minor.Structural > minor.Rank() {
		return fmt.Errorf("%d of %d pivots are said to be structural", minor.Structural, minor.Rank())
	}
	rowTaken, colTaken := make([]bool, rows), make([]bool, cols)
	for k, p := range minor.Pivots {
		if p.Row < 0 || int(p.Row) >= rows || p.Col < 0 || int(p.Col) >= cols {
			return fmt.Errorf("pivot %d is outside the matrix", k)
		}
		if rowTaken[p.Row] || colTaken[p.Col] {
			return fmt.Errorf("pivot %d shares a row or a column with an earlier one", k)
		}
		rowTaken[p.Row], colTaken[p.Col] = true, true
	}
	return nil
}

// checkPivots is CheckPlaces, and checks that the structural pivots are as Minor says.
func checkPivots(m *Matrix[uint64], minor *Minor) error {
	if err := CheckPlaces(m.Rows(), m.Cols, minor); err != nil {
		return err
	}
	turn := make([]int32, m.Cols) // the structural pivot in each column, or 0
	for k, p := range minor.Pivots[:minor.Structural] {
		turn[p.Col] = int32(k)
	}
	for k, p := range minor.Pivots[:minor.Structural] {
		index, _ := m.Row(int(p.Row))
		if !slices.Contains(index, p.Col) {
			return fmt.Errorf("pivot %d is zero", k)
		}
		for _, col := range index {
			if int(turn[col]) > k {
				return fmt.Errorf("pivot %d has an entry in the column of the later pivot %d", k, turn[col])
			}
		}
	}
	return nil
}

// follow takes the given rows of the Schur complement, and reports whether they
// are invertible in the given columns.
func (s *schur) follow(core []Pivot) bool {
	rows, inCore := make([]int32, len(core)), make([]bool, s.forward.m.Cols)
	for k, p := range core {
		rows[k], inCore[p.Col] = p.Row, true
	}
	// The echelon form takes the earliest columns that it can, so these go first.
	rest := slices.DeleteFunc(slices.Clone(s.cols), func(col int32) bool { return inCore[col] })
	s.cols = append(slices.DeleteFunc(s.cols, func(col int32) bool { return !inCore[col] }), rest...)
	if len(s.cols)-len(rest) < len(core) {
		return false
	}
	for len(rows) > 0 {
		count := min(len(rows), s.batch())
		s.add(rows[:count])
		rows = rows[count:]
	}
	pivots, _, _ := s.form.Form()
	return len(pivots) == len(core) && !slices.ContainsFunc(pivots, func(j int) bool { return j >= len(core) })
}
