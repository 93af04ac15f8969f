package symbolic

import (
	"errors"
	"strings"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/laurent"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/internal/work"
)

// inKernel does not wrap its error, which would pass for a fault in the matrix.
func inKernel(err error) error { return errors.New("the kernel: " + err.Error()) }

// kernelBound returns the bound that the kernel of a proof shows.
func (m *model) kernelBound(p proof, budget float64) (int, error) {
	a, g := m.source, m.source.ground
	if p.left {
		a = a.transpose()
	}
	var basis *formulaMatrix
	t, err := table.Open(strings.NewReader(p.kernel), g.Field, (&ReadOptions{}).forTable(g))
	if err == nil && (t.Rows != a.cols || t.Cols > t.Rows) {
		err = errors.New("it has the wrong shape")
	}
	if err == nil {
		basis, err = readTable(t, g, nil, &ReadOptions{})
	}
	if err != nil {
		return 0, inKernel(err)
	}
	return a.cols - basis.cols, a.checkKernel(m.env, basis, budget)
}

// checkKernel proves that the columns of basis are independent, and that a sends them
// to zero. It only evaluates and multiplies out.
func (a *formulaMatrix) checkKernel(env *work.Env, basis *formulaMatrix, budget float64) error {
	// The functions of both must be written through the same symbols, so they are
	// lowered as one matrix: a above the transpose of basis.
	b, vectors := newMatrixBuilder(a.ground, a.rows+basis.cols, a.cols), basis.transpose()
	for _, part := range []*formulaMatrix{a, vectors} {
		t := b.include(&part.program, func(g int32, args []int32) int32 { return b.call(part.callAt(g).name, args...) })
		for i := range part.rows {
			cols, gates := part.entries.Row(i)
			b.entries.AppendRow(cols, t.all(gates))
		}
	}
	both, err := lower(b.finish(), env)
	if err != nil {
		return inKernel(err)
	}
	all := dense.Count(a.rows + vectors.rows)
	above := pick(both.entries, minor{all[:a.rows], dense.Count(a.cols)})
	below := *both
	below.entries = pick(both.entries, minor{all[a.rows:], dense.Count(a.cols)})
	if err := below.checkIndependent(); err != nil {
		return err
	}
	x, byColumn := both.expander(budget), above.Transpose()
	for k := range vectors.rows {
		cols, gates := below.entries.Row(k)
		sums := map[int32][]laurent.Poly{}
		for n, col := range cols {
			rows, factors := byColumn.Row(int(col))
			for r, g := range factors {
				sums[rows[r]] = append(sums[rows[r]], x.Mul(x.expand(g), x.expand(gates[n])))
			}
		}
		zero := true
		for _, terms := range sums {
			zero = x.isZero(x.Reduce(x.Sum(terms))) && zero
		}
		if x.Spent() {
			return errKernelSize
		}
		if !zero {
			return errors.New("the matrix does not send the kernel to zero")
		}
	}
	return nil
}

// checkIndependent proves that the rows are defined and independent, by a point where
// they are. Rows that are independent fail at each point with a chance below 2^−7.
func (m *model) checkIndependent() error {
	const tries = 10
	for seed := range uint64(tries) {
		at, err := m.anyImage(seed)
		if err != nil {
			return inKernel(err)
		}
		if len(at.minor(nil).rows) == m.entries.Rows() {
			return nil
		}
	}
	return errors.New("the vectors of the kernel are not shown to be independent")
}
