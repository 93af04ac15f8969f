package symbolic

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/laurent"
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
// Its entries are polynomials in the variables and in the symbols of [Witness], so
// cos(t) appears through exp(I*t). They come from elimination without fractions, less
// their common factor, or else from a search among all polynomials of low degree.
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

// kernel tries both ways of finding a kernel cheaply before it tries either in earnest.
func (s *search) kernel() (*formulaMatrix, error) {
	at, err := s.next()
	if err != nil {
		return nil, err
	}
	for _, budget := range []float64{proofSteps, kernelSteps * s.opts.effort()} {
		// A check fails only if the budget is spent, or rarely if the point was unlucky.
		for basis := range s.kernels(at, at.minor(nil), false, budget) {
			if s.source.checkKernel(s.env, basis, 4*budget+s.linearBudget()) == nil {
				return basis, nil
			}
		}
		if at, err = s.next(); err != nil {
			return nil, err
		}
	}
	return nil, errKernelSize
}

// byKernel tries the side with the smaller kernel, and then the other.
func (s *search) byKernel(at image, basis minor) proof {
	budget, wide := proofSteps*s.opts.effort(), s.source.rows < s.source.cols
	for _, left := range []bool{wide, !wide} {
		for vectors := range s.kernels(at, basis, left, budget) {
			found := proof{method: ByKernel, left: left}
			found.kernel, _ = vectors.text(true)
			if _, err := s.kernelBound(found, 4*budget+s.linearBudget()); err == nil {
				return found
			}
		}
	}
	return proof{}
}

// kernels yields the kernel of the matrix, or of its transpose, by each way that the
// budget allows. They are right if the point is generic.
func (s *search) kernels(at image, basis minor, left bool, budget float64) iter.Seq[*formulaMatrix] {
	return func(yield func(*formulaMatrix) bool) {
		m := s.model
		if left {
			m = m.transpose()
		}
		nullity := m.source.cols - len(basis.cols)
		if float64(nullity)*float64(m.source.cols) > budget {
			return
		}
		if rows := s.eliminatedKernel(m, at, basis, left, budget/2); rows != nil && !yield(rows.transpose()) {
			return
		}
		if rows := s.lowKernel(m, nullity, budget); rows != nil {
			yield(rows.transpose())
		}
	}
}

// eliminatedKernel returns the kernel of m as rows, or nil if the budget is too small.
// If left is set, m is the transpose of the matrix of the image and of the basis.
//
// Each column outside the basis depends on some columns of the basis, and the point
// shows which. Only that part of the matrix is multiplied out and eliminated.
func (s *search) eliminatedKernel(m *model, at image, basis minor, left bool, budget float64) *formulaMatrix {
	oriented := basis
	if left {
		oriented = basis.transpose()
	}
	free := where(marks(oriented.cols, m.source.cols), false)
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
		vectors = append(vectors, m.placedRow(x, k, part.cols, vector)...)
	}
	rows, err := assemble(m.source.ground, len(free), m.source.cols, vectors)
	if err != nil || x.Spent() {
		return nil
	}
	return rows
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
	return vector
}

// placedRow writes a nonzero vector as one row of formulas, with tidy coefficients.
func (m *model) placedRow(x *expander, row int, cols []int, vector []laurent.Poly) (entries []placed) {
	terms := slices.Concat(vector...)
	if len(terms) == 0 {
		return nil
	}
	unit := laurent.Term{Coef: normalizer(m.source.ground, terms)}
	for k, p := range vector {
		if len(p) > 0 {
			formula := polyFormula(x.Scale(p, unit), m.source.ground, m.symbolFormula)
			entries = append(entries, placed{row, cols[k], formula})
		}
	}
	return entries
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
