package pencil

import (
	"cmp"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
)

// term is coef·monomial·s^power, in a column.
type term[E any] struct {
	col, power int
	monomial   monomial
	coef       E
}

// polynomial is a sum of terms in order, with no like terms and no zeros. It
// holds a whole row of a matrix; a single formula is a row with only column 0.
type polynomial[E any] []term[E]

func compareTerms[E any](a, b term[E]) int {
	if a.col != b.col {
		return cmp.Compare(a.col, b.col)
	}
	if a.power != b.power {
		return cmp.Compare(b.power, a.power)
	}
	return cmp.Compare(b.monomial, a.monomial)
}

// degree returns the highest power of s, and 0 for the zero polynomial.
func (p polynomial[E]) degree() (degree int) {
	for _, t := range p {
		degree = max(degree, t.power)
	}
	return degree
}

// columns returns the terms in columns [left, right), which share the storage of p.
func (p polynomial[E]) columns(left, right int) polynomial[E] {
	byColumn := func(t term[E], col int) int { return cmp.Compare(t.col, col) }
	low, _ := slices.BinarySearchFunc(p, left, byColumn)
	high, _ := slices.BinarySearchFunc(p, right, byColumn)
	return p[low:high:high]
}

// moved returns a copy of p whose columns are greater by the offset.
func (p polynomial[E]) moved(offset int) polynomial[E] {
	p = slices.Clone(p)
	for k := range p {
		p[k].col += offset
	}
	return p
}

// at returns the formula in one column.
func (p polynomial[E]) at(col int) polynomial[E] { return p.columns(col, col+1).moved(-col) }

// ring is the arithmetic of polynomials. env may be nil.
type ring[E any] struct {
	field.Field[E]
	env *work.Env
}

// termBytes estimates the memory of a term while it is worked on.
const termBytes = 200

func (r ring[E]) one() polynomial[E] { return polynomial[E]{{coef: r.One()}} }

// alike reports whether two terms are equal.
func (r ring[E]) alike(a, b term[E]) bool { return compareTerms(a, b) == 0 && r.Equal(a.coef, b.coef) }

// collect sums terms that are in any order. It overwrites them.
func (r ring[E]) collect(terms []term[E]) polynomial[E] {
	r.env.Check()
	slices.SortFunc(terms, compareTerms)
	sum := terms[:0]
	for k := 0; k < len(terms); {
		total := terms[k]
		for k++; k < len(terms) && compareTerms(terms[k], total) == 0; k++ {
			total.coef = r.Add(total.coef, terms[k].coef)
		}
		if !r.IsZero(total.coef) {
			sum = append(sum, total)
		}
	}
	if 2*len(sum) < cap(sum) {
		return append(polynomial[E](nil), sum...)
	}
	return sum
}

// appendProduct appends the terms of a·b, of which one is a single formula.
func (r ring[E]) appendProduct(terms []term[E], a, b polynomial[E]) []term[E] {
	r.env.Reserve("a product of polynomials", termBytes*(float64(len(terms))+float64(len(a))*float64(len(b))))
	for _, x := range a {
		r.env.Check()
		for _, y := range b {
			product := term[E]{x.col + y.col, x.power + y.power, x.monomial.times(y.monomial), r.Mul(x.coef, y.coef)}
			terms = append(terms, product)
		}
	}
	return terms
}

func (r ring[E]) product(a, b polynomial[E]) polynomial[E] {
	return r.collect(r.appendProduct(nil, a, b))
}

func (r ring[E]) negative(p polynomial[E]) polynomial[E] {
	p = slices.Clone(p)
	for k := range p {
		p[k].coef = r.Neg(p[k].coef)
	}
	return p
}

// reciprocal returns 1/t, for a term without s.
func (r ring[E]) reciprocal(t term[E]) polynomial[E] {
	return polynomial[E]{{monomial: t.monomial.inverse(), coef: r.Inv(t.coef)}}
}

// quotient returns p/divisor. The divisor is a formula without s, and must divide p.
func (r ring[E]) quotient(p, divisor polynomial[E]) polynomial[E] {
	scale := r.reciprocal(divisor.greatest())
	if len(divisor) == 1 {
		return r.product(scale, p)
	}
	var quotient []term[E]
	for len(p) > 0 {
		next := r.product(scale, polynomial[E]{p.greatest()})
		quotient = append(quotient, next...)
		p = r.collect(r.appendProduct(slices.Clone(p), r.negative(next), divisor))
	}
	return r.collect(quotient)
}

// greatest returns a term whose monomial none exceeds.
func (p polynomial[E]) greatest() term[E] {
	best := p[0]
	for _, t := range p[1:] {
		if t.monomial.exceeds(best.monomial) {
			best = t
		}
	}
	return best
}
