package pencil

import (
	"slices"

	"github.com/edmonds/edmonds/internal/linalg"
)

// This file says what a proof means. The search and the verifier both read it.

// line says that δ(k) ≤ k·level + offset for every k.
type line struct {
	level  int
	offset int64
}

func (l line) at(k int) int64 { return int64(k)*int64(l.level) + l.offset }

// bounds returns the least bound that the lines give for each size up to the
// rank. It stops at a negative one, since such a minor is zero.
func bounds(lines []line, rank int) (upper []int) {
	for k := 1; k <= rank; k++ {
		least := lines[0].at(k)
		for _, l := range lines[1:] {
			least = min(least, l.at(k))
		}
		if least < 0 {
			break
		}
		upper = append(upper, int(least))
	}
	return upper
}

// patternRank returns the size of a largest matching on the nonzero entries.
func (r *run[E]) patternRank() int {
	p := r.whole.pattern()
	clear(p.power)
	return p.match(r.e.Env).Size
}

// linearized returns a space whose kernel has the dimension of that of the
// matrix, once its variables have their values: each stands for a monomial, or
// for one times s. A higher power s^p·x becomes s·y, where y is the last of p − 1
// new unknowns, and new equations make each of those s times the one before.
func (r *run[E]) linearized() *linalg.Space[E] {
	s, one := r.whole, r.e.One()
	rows, cols := s.size[rowSide], s.size[colSide]
	timesS := func(variable int) int { return s.vars + variable - linalg.Constant }
	multiples := map[int][]int{} // for a column x, the columns of x, s·x, s²·x, …
	var terms []linalg.Term[E]
	for _, x := range s.entries {
		term := linalg.Term[E]{Var: int(x.variable), Row: int(x.at[rowSide]), Col: int(x.at[colSide]), Coef: x.coef}
		power := s.level - x.power
		if power > 1 {
			r.e.Env.Reserve("the linearised matrix", termBytes*float64(len(terms)))
			chain := multiples[term.Col]
			if chain == nil {
				chain = []int{term.Col}
			}
			for len(chain) < power {
				terms = append(terms,
					linalg.Term[E]{Var: timesS(linalg.Constant), Row: rows, Col: chain[len(chain)-1], Coef: one},
					linalg.Term[E]{Var: linalg.Constant, Row: rows, Col: cols, Coef: r.e.Neg(one)})
				chain = append(chain, cols)
				rows++
				cols++
			}
			multiples[term.Col], term.Col = chain, chain[power-1]
		}
		if power > 0 {
			term.Var = timesS(term.Var)
		}
		terms = append(terms, term)
	}
	return linalg.NewSpace(r.e, rows, cols, 2*s.vars+1, terms)
}

// chain returns the equations on the coefficients of a kernel vector of the
// pencil, on one side, whose degree is at most the given one.
func (r *run[E]) chain(side, degree int) *linalg.Space[E] {
	s := r.whole
	equations, unknowns := s.size[1-side], s.size[side]
	r.e.Env.Index("the equations of a kernel vector", float64(degree+2)*float64(equations+unknowns))
	r.e.Env.Reserve("the equations of a kernel vector", termBytes*float64(degree+1)*float64(len(s.entries)+1))
	var terms []linalg.Term[E]
	for block := range degree + 1 {
		for _, x := range s.entries {
			row, col := (block+x.power)*equations+int(x.at[1-side]), block*unknowns+int(x.at[side])
			terms = append(terms, linalg.Term[E]{Var: int(x.variable), Row: row, Col: col, Coef: x.coef})
		}
	}
	return linalg.NewSpace(r.e, (degree+2)*equations, (degree+1)*unknowns, s.vars, terms)
}

// kernelDim returns the dimension of the kernel vectors of at most a degree,
// for a pencil with the given minimal indices on that side.
//
// It is a convex function of the degree, with a corner just before each index. A
// point can only raise it. So if the generic function is as high at each index, it
// is the same function, and has the same corners.
func kernelDim(indices []int, degree int) (dim int) {
	for _, index := range indices {
		dim += max(0, degree+1-index)
	}
	return dim
}

// isForced reports whether minimal indices seen at a point must be the generic
// ones, given that the degrees are. They must if there are none. They also must if
// they take up all of δ(rank) and are as even as can be on each side: the
// generic ones can have neither a smaller sum nor a wider spread.
func isForced(h shape, s structure) bool {
	if len(s.minimal[rowSide])+len(s.minimal[colSide]) == 0 {
		return true
	}
	for _, indices := range s.minimal {
		if len(indices) > 0 && indices[len(indices)-1] > indices[0]+1 {
			return false
		}
	}
	return h.freedom(s) == 0
}

// hasMinimalIndices reports whether a pencil of numbers has the minimal indices
// of s, by the staircase algorithm in its own field.
func (r *run[E]) hasMinimalIndices(s structure) bool {
	exact := minimalIndices(r.e, r.whole, len(s.degrees))
	return slices.Equal(exact[rowSide], s.minimal[rowSide]) && slices.Equal(exact[colSide], s.minimal[colSide])
}
