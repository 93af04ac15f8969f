package completion

import (
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/poly"
)

// rootsFrom is the ratio of the field's order to the matrix's from which
// eigenvalues are cheaper than trying each value. Tests force it to extremes.
var rootsFrom uint64 = 4

// visitor receives a subspace on which the cost is within the limit, as the
// frame and idle directions of a pencil. It returns true to end the search.
type visitor[E any] func(pencil[E]) bool

// costs returns the least and the greatest cost that the shape of p allows.
func (s *search[E]) costs(p pencil[E]) (least, greatest int) {
	full := s.sign * min(p.rows, p.cols)
	return min(0, full), max(0, full)
}

// cover visits subspaces on which the cost of p is at most limit, until visit
// returns true, and reports whether it did. For a minimum they hold every such
// point. For a maximum they hold one, if there is any. A false result proves
// nothing if the steps have run out.
func (s *search[E]) cover(p pencil[E], limit int, visit visitor[E]) bool {
	if s.charge(128 + 4*p.size()); s.exhausted() {
		return false
	}
	bytes := 4 * p.size() * s.e.Bytes()
	s.held += bytes
	defer func() { s.held -= bytes }()
	s.e.Env.Reserve("the search", s.held)

	p, gain := p.peel(s.e)
	limit -= s.sign * gain
	if least, greatest := s.costs(p); limit < least {
		return false
	} else if limit >= greatest {
		return visit(p)
	}
	if p = p.separate(s.e); p.rows < p.cols {
		p = p.transpose(s.e)
	}
	cols := p.sparseColumns(s.e)
	// Fixing the variables of the sparsest column lets it be peeled soonest.
	v := 0
	for !p.occupied(s.e, v, cols[0]) {
		v++
	}
	count, value := s.order, s.e.Element
	switch {
	case s.sign < 0:
		// A minor that is not zero is not zero at one of any degree + 1 values (Lemma 1(i)).
		count = min(count, uint64(p.degree(s.e, v)+1))
	case s.kernelIsCheaper(p, cols[:limit+1]):
		return s.coverByKernel(p, cols[:limit+1], visit)
	case p.vars() == 1 && s.order/uint64(p.rows+1) >= rootsFrom:
		if roots, ok := s.eigenvalues(p); ok {
			count, value = uint64(len(roots)), func(i uint64) E { return roots[i] }
		}
	}
	for i := uint64(0); i < count && !s.exhausted(); i++ {
		if s.cover(p.fix(s.e, v, value(i)), limit, visit) {
			return true
		}
	}
	return false
}

// kernelIsCheaper compares two ways to get rid of the variables in r + 1
// columns: about q^r guesses of a dependence, or q guesses for each variable.
func (s *search[E]) kernelIsCheaper(p pencil[E], cols []int) bool {
	count := 0
	for v := range p.vars() {
		if slices.ContainsFunc(cols, func(col int) bool { return p.occupied(s.e, v, col) }) {
			count++
		}
	}
	return count >= len(cols)
}

// coverByKernel is cover for the rank r = len(cols) − 1, by the kernel search
// of Goubin and Courtois made exhaustive. At such a rank, one of the r + 1
// columns is a combination of those before it. Each guess of the combination
// is a linear equation in the variables for each row, and on their solutions
// that column can go.
func (s *search[E]) coverByKernel(p pencil[E], cols []int, visit visitor[E]) bool {
	e, width := s.e, p.entries.Rows
	// Row k of forms is column cols[k], with each entry as a run of coefficients.
	forms := e.Blank(len(cols), p.rows*width)
	for k, col := range cols {
		for v := range width {
			for i := range p.rows {
				forms.Set(k, i*width+v, p.entries.At(v, i*p.cols+col))
			}
		}
	}
	equations := make([]E, forms.Cols)
	for last, col := range cols {
		rest := p.columns(e, slices.Delete(dense.Count(p.cols), col, col+1))
		for weights, more := make([]uint64, last), true; more; more = advance(weights, s.order) {
			if s.charge(32 + float64(len(equations))); s.exhausted() {
				return false
			}
			copy(equations, forms.Row(last))
			for k, weight := range weights {
				e.AddScaled(equations, forms.Row(k), e.Element(weight))
			}
			lu := dense.Factor(e, kernel.Wrap(p.rows, width, equations))
			solvable := !slices.Contains(lu.ColOrder[:lu.Rank], p.vars())
			if solvable && s.cover(rest.restrict(e, nullBasis(e, lu)), len(cols)-1, visit) {
				return true
			}
		}
	}
	return false
}

// advance steps digits to the next number in a base, and reports whether there is one.
func advance(digits []uint64, base uint64) bool {
	for k := range digits {
		if digits[k]++; digits[k] < base {
			return true
		}
		digits[k] = 0
	}
	return false
}

// eigenvalues returns the values at which a peeled pencil in one variable
// loses rank, and whether it found them all. Such a pencil is square, and its
// coefficient is invertible. The field must have more elements than p has rows.
func (s *search[E]) eigenvalues(p pencil[E]) ([]E, bool) {
	e, f := s.e, s.e.Field
	// Newton's interpolation: vanishing is zero at the nodes so far.
	det, vanishing := []E(nil), []E{e.One()}
	for i := range uint64(p.rows + 1) {
		s.charge(256 + p.size())
		node := e.Element(i)
		value := linalg.Det(e, p.fix(e, 0, node).coefficient(0))
		miss := e.Add(value, e.Neg(poly.Evaluate(f, det, node)))
		det = poly.Add(f, det, poly.Scale(f, e.Mul(miss, e.Inv(poly.Evaluate(f, vanishing, node))), vanishing))
		vanishing = poly.Mul(f, vanishing, []E{e.Neg(node), e.One()})
	}
	s.charge(16 * p.size() * float64(e.Order().BitLen()))
	for degree, product := range poly.DistinctDegrees(f, det) {
		if degree > 1 {
			break
		}
		roots := poly.Roots(f, product)
		return roots, len(roots) == len(product)-1
	}
	return nil, true
}

// coverInTurn looks for a point at which parts cost at most slack more than
// their bounds, within the subspace that frame spans. It shares the slack out
// in every way, and searches each part on what the earlier ones leave.
func (s *search[E]) coverInTurn(parts []*part[E], frame kernel.Mat[E], slack int) (point []E, found bool) {
	e := s.e
	if len(parts) == 0 {
		return frame.Row(frame.Rows - 1), true
	}
	first := parts[0]
	inner := e.Zeros(frame.Rows, len(first.places)+1)
	kernel.CopyCols(inner.ColRange(0, len(first.places)), frame, first.places)
	inner.Set(inner.Rows-1, inner.Cols-1, e.One())
	p := first.core.restrict(e, inner)
	p.frame = frame
	_, greatest := s.costs(p)
	least := first.bound - s.sign*first.gain
	most, extra := min(slack/first.weight, greatest-least), 0
	if len(parts) == 1 {
		extra = most
	}
	for ; extra <= most && !found && !s.exhausted(); extra++ {
		s.cover(p, least+extra, func(piece pencil[E]) bool {
			point, found = s.coverInTurn(parts[1:], piece.wholeFrame(e), slack-extra*first.weight)
			return found
		})
	}
	return point, found
}
