package ncrank

import (
	"math/rand/v2"

	"github.com/edmonds/edmonds/internal/extended"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/minor"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
)

// sample is the value of a sparse space at a random point of size 1, with a minor
// that is almost surely a largest one.
type sample struct {
	point point[uint64]
	e     *kernel.Engine[uint64] // of the point, which may be an extension
	value *sparse.Matrix[uint64]
	minor *sparse.Minor
}

func (s *sample) rank() int { return s.minor.Rank() }

// sampleBoxed is newSample for a generic caller. It returns nil unless the elements are words.
//
//go:noinline
func sampleBoxed(r *run, engine, space any, elements uint64) *sample {
	if e, ok := engine.(*kernel.Engine[uint64]); ok && e.Word() {
		return newSample(r, e, space.(*linalg.Space[uint64]), elements)
	}
	return nil
}

// newSample draws from a field with at least so many elements. It returns nil if
// that is an extension with no words. No variable is zero, since in a sparse matrix
// a single entry is often a factor of every largest minor.
func newSample(r *run, e *kernel.Engine[uint64], space *linalg.Space[uint64], elements uint64) *sample {
	vars := space.Used()
	supply, err := modular.SupplyOf(e.Field, elements)
	if err != nil {
		return nil
	}
	p := point[uint64]{Point: linalg.Point[uint64]{Size: 1, Vars: vars}, modulus: supply.Modulus}
	p.Entries = e.Blank(len(vars), supply.Degree).Data
	for k := range vars {
		for value := p.Entries[k*supply.Degree:][:supply.Degree]; e.FirstNonzero(value) < 0; {
			supply.Draw(r.random, value)
		}
	}
	s := &sample{point: p}
	r.report("evaluating at a random point")
	if s.e, s.value = evaluate(e, space, p.Point, p.modulus); s.value == nil {
		return nil
	}
	s.minor = sparse.Reveal(s.e, s.value, sparse.Goal{Random: r.random, Report: r.advance})
	return s
}

// evaluate returns the value of a space at a point, and the engine of the point's
// field. It returns nil if that is an extension with no words.
func evaluate(e *kernel.Engine[uint64], space *linalg.Space[uint64], p linalg.Point[uint64], modulus []uint64,
) (*kernel.Engine[uint64], *sparse.Matrix[uint64]) {
	if modulus != nil {
		large := extended.InGalois(e, space, modulus)
		if large == nil {
			return nil, nil
		}
		joined := make([]uint64, len(p.Entries)/large.Degree)
		for i := range joined {
			joined[i] = large.Join(p.Entries[i*large.Degree:][:large.Degree])
		}
		e, space, p.Entries = large.Engine, large.Space, joined
	}
	if v, _, ok := minor.Sole(space); ok && space.HasConstant() && p.Size == 1 {
		return e, linalg.AsSparse(e, v)
	}
	return e, linalg.AsSparse(e, space.Evaluate(e, p))
}

// murotaCover returns rows and columns that hold every term with a variable. For a
// mixed matrix at a generic point, the rank of the rest makes up the whole rank.
//
// It crosses out the columns that no vector of the kernel uses, and then the rows
// that still have a variable. Such a row i, with a variable in a column that the
// kernel uses, puts the unit vector e_i into the image, or else changing that
// variable would raise the rank. So those rows span the limit of the Wong sequence,
// as far as the variables are concerned, and the constant term does the rest.
func (s *sample) murotaCover(random *rand.Rand, variable, row, col []int32) *minor.Cover {
	const vectors = 8 // one may have a zero by chance
	e, m := s.e, s.value
	x := e.Blank(m.Cols, vectors)
	modular.SupplyIn(e.Field, 0).Draw(random, x.Data)
	if zero := e.Zeros(m.Rows(), vectors); s.minor.Filled {
		sparse.Factor(e, m).Solve(x, zero)
	} else {
		sparse.NewSolver(e, m, s.minor).Solve(x, zero)
	}
	crossed := minor.NewCover(m.Rows(), m.Cols)
	for j := range crossed.Cols {
		crossed.Cols[j] = e.FirstNonzero(x.Row(j)) < 0
	}
	for k := range variable {
		if variable[k] != linalg.Constant && !crossed.Cols[col[k]] {
			crossed.Rows[row[k]] = true
		}
	}
	return crossed
}

// sparseRank returns the rank of a sparse space of words at a point, or any rank from
// enough on. It reports false for other spaces, and for those of a graph, whose
// witnesses need no elimination.
//
//go:noinline
func sparseRank(engine, anySpace, anyPoint, anyModulus any, enough int) (rank int, ok bool) {
	e, ok := engine.(*kernel.Engine[uint64])
	if !ok || !e.Word() {
		return 0, false
	}
	space := anySpace.(*linalg.Space[uint64])
	if len(space.Dense) > 0 || space.Sparse.Len() < 256 || space.Pattern() != linalg.GeneralPattern {
		return 0, false
	}
	e, value := evaluate(e, space, anyPoint.(linalg.Point[uint64]), anyModulus.([]uint64))
	if value == nil {
		return 0, false
	}
	return sparse.Rank(e, value, enough), true
}
