package symbolic

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/laurent"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Budgets, in the steps of package laurent.
const (
	proofSteps  = 1 << 17 // for each kernel that Rank tries as a proof
	kernelSteps = 1 << 24 // for Kernel
	// A verifier allows this many times more than the search.
	verifierFactor = 64
)

var errKernelSize = because(matrix.ErrTooLarge, "the kernel is too large to write as formulas: raise Options.Effort")

// Kernel returns a matrix whose columns are a basis of the kernel of a. For the
// dependences between rows, pass the transpose. The product of a and the result is
// proved to be zero, under the assumptions that [Rank] lists.
//
// Each column belongs to a minimal dependent set of columns of a. Its entries are
// polynomials in the variables and in the symbols of [Witness], so cos(t) appears
// through exp(I*t). Their common factor is removed if that is cheap.
//
// Such polynomials can be exponentially long. Past about 2^20 products of terms,
// times Options.Effort, the error matches [matrix.ErrTooLarge]. [Explain] says
// which entries are nonzero, at any size.
func Kernel[E any](ctx context.Context, a *Matrix[E], opts *Options) (basis *Matrix[E], err error) {
	defer work.Catch("symbolic", &err)
	s, err := newSearch(ctx, a.contents(), opts)
	if err != nil {
		return nil, public(err)
	}
	inner, err := s.kernel()
	return wrap(a.field, inner, err)
}

func (s *search) kernel() (*formulaMatrix, error) {
	budget := kernelSteps * s.opts.effort()
	for range trialsFor(s.chance, errorTarget) {
		at, err := s.next()
		if err != nil {
			return nil, err
		}
		basis := s.kernelAt(at, at.minor(nil), false, budget)
		if basis == nil {
			break
		}
		// The check fails only if the point was unlucky, or the budget is spent.
		if err := s.source.checkKernel(s.env, basis, budget+s.linearBudget()); err == nil {
			return basis, nil
		} else if errors.Is(err, matrix.ErrTooLarge) {
			break
		}
	}
	return nil, errKernelSize
}

// byKernel tries the side with the smaller kernel, and then the other.
func (s *search) byKernel(at image, basis minor) proof {
	budget, wide := proofSteps*s.opts.effort(), s.source.rows < s.source.cols
	for _, left := range []bool{wide, !wide} {
		if vectors := s.kernelAt(at, basis, left, budget); vectors != nil {
			found := proof{method: ByKernel, left: left}
			found.kernel, _ = vectors.text(true)
			if _, err := s.kernelBound(found, 4*budget+s.linearBudget()); err == nil {
				return found
			}
		}
	}
	return proof{}
}

// kernelAt returns the kernel of the matrix, or of its transpose, if the point is
// generic. It returns nil if the budget is too small.
//
// Each column outside the basis depends on some columns of the basis, and the point
// shows which. Only that part of the matrix is multiplied out and eliminated.
func (s *search) kernelAt(at image, basis minor, left bool, budget float64) *formulaMatrix {
	m, oriented := s.model, basis
	if left {
		m, oriented = m.transpose(), basis.transpose()
	}
	free := where(marks(oriented.cols, m.source.cols), false)
	if float64(len(free))*float64(m.source.cols) > budget {
		return nil
	}
	needed, _ := at.solve(s.sampler, basis, left, free)
	x, vectors := m.expander(budget), []placed(nil)
	for k, col := range free {
		part, size := minor{oriented.rows, needed[k]}, int64(len(needed[k]))
		if !x.Spend(size*size*size/8 + int64(len(oriented.rows))) {
			return nil
		}
		if left {
			part = at.within(part.transpose()).transpose()
		} else {
			part = at.within(part)
		}
		part.cols = append(slices.Clone(part.cols), col)
		slices.Sort(part.cols)
		vector := m.nullVector(x, part)
		if vector == nil {
			return nil
		}
		for n, p := range vector {
			vectors = append(vectors, placed{k, part.cols[n], polyFormula(p, m.source.ground, m.symbolFormula)})
		}
	}
	rows, err := assemble(m.source.ground, len(free), m.source.cols, vectors)
	if err != nil {
		return nil
	}
	return rows.transpose()
}

// nullVector returns the kernel of a submatrix with independent rows and one more
// column than rows, in lowest terms if that is cheap.
func (m *model) nullVector(x *expander, part minor) []laurent.Poly {
	gates := pick(m.entries, part)
	rows := make([][]laurent.Poly, len(part.rows))
	for i := range rows {
		rows[i] = make([]laurent.Poly, len(part.cols))
		cols, values := gates.Row(i)
		for k, g := range values {
			rows[i][cols[k]] = x.expand(g)
		}
		rows[i] = x.clear(rows[i])
	}
	vector := x.NullVector(rows)
	for k := range vector {
		vector[k] = x.Reduce(vector[k])
	}
	if vector = x.clear(vector); x.Spent() || len(vector) == 0 {
		return nil
	}
	// The common factor gets a quarter of what is left, and is kept if that runs out.
	saved := x.Budget - x.Budget/4
	x.Budget -= saved
	divisor, shorter := x.GCD(vector...), make([]laurent.Poly, len(vector))
	for k := 0; k < len(vector) && !x.Spent(); k++ {
		shorter[k], _ = x.Quotient(vector[k], divisor)
	}
	if !x.Spent() {
		vector = shorter
	}
	x.Budget = saved + max(0, x.Budget)
	unit := laurent.Term{Coef: normalizer(m.source.ground, slices.Concat(vector...))}
	for k := range vector {
		vector[k] = x.Scale(vector[k], unit)
	}
	if x.Spent() {
		return nil
	}
	return vector
}

// normalizer returns the factor that makes the first coefficient 1 or, over Q, makes
// them all coprime integers with the first one positive.
func normalizer(g *ground, terms []laurent.Term) any {
	inverse := g.Inv(terms[0].Coef)
	if !g.rational {
		return inverse
	}
	scaled := make([]*big.Rat, len(terms))
	for k, term := range terms {
		scaled[k] = g.Mul(term.Coef, inverse).(*big.Rat)
	}
	return g.Mul(inverse, new(big.Rat).SetInt(kernel.CommonDenominator(scaled)))
}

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
	if err != nil { // which is not wrapped, or it would pass for a fault in the matrix
		return 0, errors.New("the kernel: " + err.Error())
	}
	return a.cols - basis.cols, a.checkKernel(m.env, basis, budget)
}

// checkKernel proves that the columns of basis are independent, and that a sends them
// to zero. It shares no step with their search: it only multiplies out.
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
		return err
	}
	x := both.expander(budget)
	byColumn := pick(both.entries, minor{dense.Count(a.rows), dense.Count(a.cols)}).Transpose()
	for k := range vectors.rows {
		cols, gates := both.entries.Row(a.rows + k)
		sums, alone := map[int32][]laurent.Poly{}, false
		for n, col := range cols {
			value := x.expand(gates[n])
			// A nonzero where no other vector has one makes this vector independent of them.
			others, _ := basis.entries.Row(int(col))
			alone = alone || len(others) == 1 && !x.isZero(value)
			rows, factors := byColumn.Row(int(col))
			for r, g := range factors {
				sums[rows[r]] = append(sums[rows[r]], x.Mul(x.expand(g), value))
			}
		}
		zero := true
		for _, terms := range sums {
			zero = x.isZero(x.Reduce(x.Sum(terms))) && zero
		}
		switch {
		case x.undefined >= 0:
			return errors.New("the kernel divides by zero")
		case x.Spent():
			return errKernelSize
		case !alone:
			return errors.New("the vectors of the kernel are not shown to be independent")
		case !zero:
			return errors.New("the matrix does not send the kernel to zero")
		}
	}
	return nil
}
