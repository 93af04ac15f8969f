package symbolic

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/sparse"
)

// image is a model at one point. Lists of rows and columns ascend.
type image interface {
	point() *point
	// evaluate runs the program, and must succeed before the methods below are
	// called. If it cannot, it returns the first gate that has no value.
	evaluate() (failed int32, ok bool)
	// minor returns a largest invertible submatrix. If random is not nil, it may
	// miss it with a chance of sparse.QuickError.
	minor(random *rand.Rand) minor
	// earliestRows returns each row that is independent of those before it. It is dense work.
	earliestRows() []int
	// within returns a largest invertible submatrix of a submatrix.
	within(part minor) minor
	// solve writes columns through those of an invertible submatrix, on its rows. For
	// each target, and then for a random combination of all columns outside the
	// submatrix, it returns the columns that are needed. If transposed, rows and
	// columns change roles. It reports false if the submatrix is singular here.
	solve(s *sampler, basis minor, transposed bool, targets []int) (needed [][]int, ok bool)
	// escapes reports whether it is proved that no shrunk subspace bounds the rank by
	// the rank here.
	escapes(s *sampler) bool
	// stays reports whether the rank is at most the given one on a random grid, with
	// so many values for each symbol. It is undecided if the grid meets a pole.
	stays(s *sampler, rank int, counts []int) (holds, decided bool)
}

// minor names a submatrix.
type minor struct{ rows, cols []int }

func (m minor) transpose() minor { return minor{m.cols, m.rows} }

type imageIn[X any] struct {
	model   *model
	at      *point
	realm   *realm[X]
	engine  *kernel.Engine[X]
	symbols []X
	values  []X // of the gates
	matrix  *sparse.Matrix[X]
}

func newImage[X any](m *model, p *point, r *realm[X]) (image, error) {
	x := &imageIn[X]{model: m, at: p, realm: r, engine: kernel.New(r.Field, m.env), symbols: make([]X, m.symbols())}
	m.env.Reserve("the values of the formulas", float64(len(m.gates)+2*len(m.entries.Value))*x.engine.Bytes())
	for k := range x.symbols {
		var ok bool
		if x.symbols[k], ok = r.join(p.values[k*p.degree():][:p.degree()]); !ok {
			return nil, errors.New("its prime divides the denominator of a value")
		}
		if e := m.extra(int32(k)); !x.satisfies(e, x.symbols[k]) {
			return nil, fmt.Errorf("its value for %s is not a root of the right polynomial", e.formula.excerpt())
		}
	}
	return x, nil
}

// satisfies reports whether a value is a possible image of a symbol.
func (x *imageIn[X]) satisfies(e extra, value X) bool {
	f := x.realm.Field
	switch {
	case e.square != nil:
		square, _ := x.realm.embed(new(big.Rat).SetInt(e.square)) // an integer always has an image
		return f.Equal(f.Mul(value, value), square)
	case e.order != nil:
		lower := field.Pow(f, value, new(big.Int).Quo(e.order, e.prime))
		return !f.Equal(lower, f.One()) && f.Equal(field.Pow(f, lower, e.prime), f.One())
	}
	return true
}

func (x *imageIn[X]) point() *point { return x.at }

func (x *imageIn[X]) evaluate() (failed int32, ok bool) {
	x.values = make([]X, len(x.model.gates))
	for g, step := range x.model.gates {
		if step.op == opConstant {
			if x.values[g], ok = x.realm.embed(x.model.constants[step.a]); !ok {
				return int32(g), false
			}
		}
	}
	if failed, ok = x.run(); !ok {
		return failed, false
	}
	entries := x.model.entries
	x.matrix = sparse.New[X](entries.Cols)
	x.matrix.Index, x.matrix.Value = make([]int32, 0, len(entries.Index)), make([]X, 0, len(entries.Index))
	for i := range entries.Rows() {
		cols, gates := entries.Row(i)
		for k, g := range gates {
			if !x.realm.IsZero(x.values[g]) {
				x.matrix.Put(cols[k], x.values[g])
			}
		}
		x.matrix.EndRow()
	}
	return 0, true
}

// run gives a value to every gate but the constants, which have theirs.
func (x *imageIn[X]) run() (failed int32, ok bool) {
	f, values := x.realm.Field, x.values
	for g, step := range x.model.gates {
		if g%(1<<10) == 1<<10-1 {
			x.model.env.Check()
		}
		switch step.op {
		case opSymbol:
			values[g] = x.symbols[step.a]
		case opAdd:
			values[g] = f.Add(values[step.a], values[step.b])
		case opSub:
			values[g] = f.Add(values[step.a], f.Neg(values[step.b]))
		case opMul:
			values[g] = f.Mul(values[step.a], values[step.b])
		case opNeg:
			values[g] = f.Neg(values[step.a])
		case opPow:
			base := values[step.a]
			if step.b < 0 {
				if f.IsZero(base) {
					return int32(g), false
				}
				base = f.Inv(base)
			}
			values[g] = power(f, base, max(step.b, -step.b))
		}
	}
	return 0, true
}

// power is field.Pow for a small exponent, without its allocation.
func power[X any](f field.Field[X], base X, exponent int32) X {
	switch exponent {
	case 0:
		return f.One()
	case 1:
		return base
	}
	half := power(f, base, exponent/2)
	if exponent%2 == 1 {
		return f.Mul(f.Mul(half, half), base)
	}
	return f.Mul(half, half)
}

func (x *imageIn[X]) minor(random *rand.Rand) minor { return x.pivots(x.matrix, random) }

func (x *imageIn[X]) pivots(m *sparse.Matrix[X], random *rand.Rand) minor {
	found := minor{[]int{}, []int{}}
	if len(m.Index) == 0 {
		return found
	}
	if settled := linalg.Settle(x.engine, m); settled.Sparse == nil {
		lu := dense.Factor(x.engine, settled.Dense)
		found = minor{slices.Clone(lu.RowOrder[:lu.Rank]), slices.Clone(lu.ColOrder[:lu.Rank])}
	} else {
		var pivots []sparse.Pivot
		if words, ok := any(m).(*sparse.Matrix[uint64]); ok {
			pivots = sparse.Reveal(any(x.engine).(*kernel.Engine[uint64]), words, sparse.Goal{Random: random}).Pivots
		} else {
			pivots = sparse.Independent(x.engine, m)
		}
		for _, pivot := range pivots {
			found.rows, found.cols = append(found.rows, int(pivot.Row)), append(found.cols, int(pivot.Col))
		}
	}
	slices.Sort(found.rows)
	slices.Sort(found.cols)
	return found
}

// pick returns a submatrix.
func pick[X any](m *sparse.Matrix[X], part minor) *sparse.Matrix[X] {
	picked := sparse.New[X](len(part.cols))
	for _, i := range part.rows {
		cols, values := m.Row(i)
		rest := part.cols
		for k, col := range cols {
			if len(rest) > 0 && rest[0] < int(col) {
				skip, _ := slices.BinarySearch(rest, int(col))
				rest = rest[skip:]
			}
			if len(rest) > 0 && rest[0] == int(col) {
				picked.Put(int32(len(part.cols)-len(rest)), values[k])
				rest = rest[1:]
			}
		}
		picked.EndRow()
	}
	return picked
}

func (x *imageIn[X]) within(part minor) minor {
	found := x.pivots(pick(x.matrix, part), nil)
	for k := range found.rows {
		found.rows[k], found.cols[k] = part.rows[found.rows[k]], part.cols[found.cols[k]]
	}
	return found
}

// draw returns a random value.
func (x *imageIn[X]) draw(s *sampler) X {
	value, _ := x.realm.join(s.coordinates(x.at, 1)) // integers always have images
	return value
}

func (x *imageIn[X]) solve(s *sampler, basis minor, transposed bool, targets []int) (needed [][]int, ok bool) {
	e, m, rank := x.engine, x.matrix, len(basis.rows)
	if needed = make([][]int, len(targets)+1); rank == 0 {
		return needed, true
	}
	if transposed {
		m, basis = m.Transpose(), basis.transpose()
	}
	factors, found := linalg.Factor(e, linalg.Settle(e, pick(m, basis)))
	if found < rank {
		return nil, false
	}
	sides, solution := e.Zeros(rank, len(needed)), e.Zeros(rank, len(needed))
	inBasis, weights := marks(basis.cols, m.Cols), map[int32]X{}
	for k, i := range basis.rows {
		cols, values := m.Row(i)
		row := sides.Row(k)
		for n, col := range cols {
			if inBasis[col] {
				continue
			}
			if t, isTarget := slices.BinarySearch(targets, int(col)); isTarget {
				row[t] = values[n]
			}
			if _, drawn := weights[col]; !drawn {
				weights[col] = x.draw(s)
			}
			row[len(targets)] = e.Add(row[len(targets)], e.Mul(weights[col], values[n]))
		}
	}
	factors.Solve(solution, sides)
	for k, col := range basis.cols {
		for t, value := range solution.Row(k) {
			if !e.IsZero(value) {
				needed[t] = append(needed[t], col)
			}
		}
	}
	return needed, true
}

// marks returns, for each of 0 to n − 1, whether it is in the list.
func marks(list []int, n int) []bool {
	marked := make([]bool, n)
	for _, k := range list {
		marked[k] = true
	}
	return marked
}

// where lists the places that have the given mark.
func where(marked []bool, mark bool) []int {
	list := []int{}
	for k := range marked {
		if marked[k] == mark {
			list = append(list, k)
		}
	}
	return list
}
