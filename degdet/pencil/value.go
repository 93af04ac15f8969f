package pencil

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/sparse"
)

// value is a series with numbers for its parameters. The interface hides the
// field, so that the work in it is compiled once for words and once for the rest.
type value interface {
	// rankAt returns the rank at a value of t.
	rankAt(t any) int
	// degrees returns the degrees of the minors, at least up to the size goal if there are such.
	degrees(goal int) []int
	// knots is findKnots for a series that has one power of t.
	knots(matched int) (int, []knot)
	// leftKernel returns, for such a series, a basis of the dependences among the rows.
	leftKernel() [][]int
	// minimalIndices is the function of that name.
	minimalIndices(rank int) [2][]int
}

type valueIn[F any] struct {
	e *kernel.Engine[F]
	s *series[F]
}

// newValue sums the like terms of a series whose coefficients are boxed elements of F.
func newValue[F any](e *kernel.Engine[F], s *series[any]) value {
	terms := make([]linalg.Term[F], len(s.entries))
	for k, x := range s.entries {
		terms[k] = linalg.Term[F]{Var: x.power, Row: int(x.at[rowSide]), Col: int(x.at[colSide]), Coef: x.coef.(F)}
	}
	linalg.SortTerms(terms)
	own := &series[F]{size: s.size, level: s.level, offset: s.offset}
	for k, t := range terms {
		if k > 0 && linalg.CompareTerms(terms[k-1], t) == 0 {
			last := &own.entries[len(own.entries)-1]
			last.coef = e.Add(last.coef, t.Coef)
			continue
		}
		at := [2]int32{int32(t.Row), int32(t.Col)}
		own.entries = append(own.entries, entry[F]{at, linalg.Constant, t.Var, t.Coef})
	}
	own.entries = slices.DeleteFunc(own.entries, func(x entry[F]) bool { return e.IsZero(x.coef) })
	return valueIn[F]{e, own}
}

func (v valueIn[F]) rankAt(t any) int {
	s, powers := v.s.clone(), []F{v.e.One()}
	for k := range s.entries {
		x := &s.entries[k]
		for len(powers) <= x.power {
			powers = append(powers, v.e.Mul(powers[len(powers)-1], t.(F)))
		}
		x.coef = v.e.Mul(x.coef, powers[x.power])
	}
	return linalg.Rank(v.e, s.numbers(v.e))
}

func (v valueIn[F]) degrees(goal int) []int {
	return relax(v.e, v.s.clone(), goal, func(leading *series[F], matched int) [2]*linalg.Subspace[F] {
		_, knots := findKnots(v.e, leading, matched)
		return untie(v.e, leading, knots)
	}, nil)
}

func (v valueIn[F]) knots(matched int) (int, []knot) { return findKnots(v.e, v.s, matched) }

func (v valueIn[F]) leftKernel() (supports [][]int) {
	kernel := linalg.Kernel(v.e, v.s.size[rowSide], linalg.From(v.s.transpose().numbers(v.e)))
	supports = make([][]int, kernel.Dim())
	for i := range supports {
		for row := range kernel.Entries(v.e, i) {
			supports[i] = append(supports[i], row)
		}
	}
	return supports
}

func (v valueIn[F]) minimalIndices(rank int) [2][]int { return minimalIndices(v.e, v.s, rank) }

// minimalIndices returns the left and right minimal indices, ascending, of a
// pencil of numbers with the given rank.
func minimalIndices[F any](e *kernel.Engine[F], s *series[F], rank int) [2][]int {
	return [2][]int{staircase(e, s.transpose(), s.size[rowSide]-rank), staircase(e, s, s.size[colSide]-rank)}
}

// staircase returns the right minimal indices of the pencil B + t·C, of which
// there are count. It is Van Dooren's staircase algorithm (1979), made exact.
//
// The kernel K of B has one dimension for each right singular block and each
// block at t = 0. C·K has the same, except for the blocks of index 0. Taking
// quotients by K and by C·K shortens each of those blocks by one.
func staircase[F any](e *kernel.Engine[F], s *series[F], count int) (indices []int) {
	if count <= 0 {
		return nil
	}
	b, c := linalg.AsSparse(e, s.coefficient(0).numbers(e)), linalg.AsSparse(e, s.coefficient(1).numbers(e))
	for index := 0; len(indices) < count; index++ {
		kernel := linalg.Kernel(e, b.Cols, linalg.From(linalg.Settle(e, b)))
		if kernel.Dim() == 0 {
			break
		}
		images := multiply(e, linalg.AsSparse(e, linalg.Basis(e, kernel)), c.Transpose())
		equations := linalg.Kernel(e, b.Rows(), linalg.From(linalg.Settle(e, images)))
		ended := kernel.Dim() - (b.Rows() - equations.Dim())
		indices = append(indices, slices.Repeat([]int{index}, ended)...)
		rows := linalg.AsSparse(e, linalg.Basis(e, equations))
		b = multiply(e, rows, columnsOf(b, kernel.Free))
		c = multiply(e, rows, columnsOf(c, kernel.Free))
	}
	return indices
}

// columnsOf returns the given columns of m, which ascend.
func columnsOf[F any](m *sparse.Matrix[F], cols []int) *sparse.Matrix[F] {
	all, chosen := m.Transpose(), sparse.New[F](m.Rows())
	for _, col := range cols {
		chosen.AppendRow(all.Row(col))
	}
	return chosen.Transpose()
}
