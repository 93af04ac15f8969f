package laurent

import (
	"cmp"
	"slices"
)

// The functions of this file take true polynomials, with no negative exponent,
// and ignore the relations.

// coefficient is what multiplies one power of a symbol.
type coefficient struct {
	exponent int32
	poly     Poly
}

// coefficients reads p as a polynomial in one symbol, highest power first.
func (r *Ring) coefficients(p Poly, symbol int32) (list []coefficient) {
	if !r.Spend(4 * int64(len(p))) {
		return nil
	}
	places := map[int32]int{}
	for _, term := range p {
		exponent := term.Monomial.Exponent(symbol)
		place, seen := places[exponent]
		if !seen {
			place = len(list)
			places[exponent] = place
			list = append(list, coefficient{exponent: exponent})
		}
		rest := r.combine(nil, term.Monomial, Monomial{{symbol, exponent}}, minus)
		list[place].poly = append(list[place].poly, Term{rest, term.Coef})
	}
	slices.SortFunc(list, func(a, b coefficient) int { return cmp.Compare(b.exponent, a.exponent) })
	return list
}

// DivMod returns the q and r with a = q·b + r, where the first term of b divides
// no term of r. They are unique, and so are linear in a.
func (r *Ring) DivMod(a, b Poly) (quotient, remainder Poly) { return r.divide(a, b, false) }

// Quotient returns a/b, and whether b divides a.
func (r *Ring) Quotient(a, b Poly) (Poly, bool) {
	quotient, remainder := r.divide(a, b, true)
	return quotient, len(remainder) == 0 && !r.Spent()
}

func (r *Ring) divide(a, b Poly, stopEarly bool) (quotient, remainder Poly) {
	if r.Spent() {
		return nil, nil
	}
	inverse, rest := r.Inverse(b[0]), r.Neg(b[1:])
	for len(a) > 0 {
		next := r.Scale(a[:1], inverse)
		switch {
		case r.Spent():
			return nil, nil
		case !slices.ContainsFunc(next[0].Monomial, func(f Factor) bool { return f.Exponent < 0 }):
			quotient = append(quotient, next[0])
			a = r.Add(a[1:], r.Scale(rest, next[0]))
		case stopEarly:
			return nil, a
		default:
			remainder, a = append(remainder, a[0]), a[1:]
		}
	}
	return quotient, remainder
}

// monic returns p divided by its first coefficient.
func (r *Ring) monic(p Poly) Poly {
	if len(p) == 0 {
		return nil
	}
	return r.Scale(p, r.Inverse(Term{Coef: p[0].Coef}))
}

// GCD returns the monic greatest common divisor of any number of polynomials.
func (r *Ring) GCD(polys ...Poly) (divisor Poly) {
	polys = slices.Clone(polys)
	slices.SortStableFunc(polys, func(a, b Poly) int { return cmp.Compare(len(a), len(b)) })
	for _, p := range polys {
		divisor = r.gcd(divisor, p)
	}
	return r.monic(divisor)
}

// gcd is Euclid's algorithm in one symbol, on pseudo-remainders whose content is
// removed by recursion on the other symbols.
func (r *Ring) gcd(a, b Poly) Poly {
	switch {
	case len(a) == 0 || len(b) == 0:
		return r.Add(a, b)
	case len(a) == 1 || len(b) == 1:
		return r.Monomial(r.Content(a, b))
	}
	if _, divides := r.Quotient(b, a); divides || r.Spent() {
		return a
	}
	symbol := min(a[0].Monomial[0].Symbol, b[0].Monomial[0].Symbol)
	a, contentOfA := r.primitive(a, symbol)
	b, contentOfB := r.primitive(b, symbol)
	for len(b) > 0 && !r.Spent() {
		remainder, _ := r.primitive(r.pseudoRemainder(a, b, symbol), symbol)
		a, b = b, remainder
	}
	return r.Mul(a, r.gcd(contentOfA, contentOfB))
}

// primitive splits p into a monic part, and the divisor of its coefficients as a
// polynomial in one symbol.
func (r *Ring) primitive(p Poly, symbol int32) (part, content Poly) {
	var polys []Poly
	for _, c := range r.coefficients(p, symbol) {
		polys = append(polys, c.poly)
	}
	if content = r.GCD(polys...); len(content) == 0 {
		return nil, nil
	}
	part, _ = r.Quotient(p, content)
	return r.monic(part), content
}

// pseudoRemainder cancels the powers of a symbol in a down to below those in b.
func (r *Ring) pseudoRemainder(a, b Poly, symbol int32) Poly {
	divisor := r.coefficients(b, symbol)
	for len(a) > 0 {
		dividend := r.coefficients(a, symbol)
		if r.Spent() || dividend[0].exponent < divisor[0].exponent {
			break
		}
		shift := r.Pow(r.Symbol(symbol), dividend[0].exponent-divisor[0].exponent)
		a = r.Sub(r.Mul(a, divisor[0].poly), r.Mul(b, r.Mul(dividend[0].poly, shift)))
	}
	return a
}

// NullVector returns a nonzero v with rows·v = 0, for n independent rows of length
// n + 1, which it overwrites. Independence is judged under the relations. It
// returns nil if the rows are dependent, or the budget is spent.
//
// This is Gauss–Jordan elimination without fractions (Bareiss, 1968). After each
// step every entry is a minor, so the division by the previous pivot is exact.
func (r *Ring) NullVector(rows [][]Poly) []Poly {
	n := len(rows)
	previous, pivotOf, used := r.One(), make([]int, n), make([]bool, n+1)
	for step := range n {
		row, col := r.shortestPivot(rows[step:], used)
		if row < 0 {
			return nil
		}
		rows[step], rows[step+row] = rows[step+row], rows[step]
		pivotOf[step], used[col] = col, true
		pivots := rows[step]
		for i, other := range rows {
			for j := range other {
				if i != step && !used[j] {
					minor := r.Sub(r.Mul(pivots[col], other[j]), r.Mul(other[col], pivots[j]))
					other[j], _ = r.Quotient(minor, previous)
				}
			}
		}
		previous = pivots[col]
	}
	vector, free := make([]Poly, n+1), slices.Index(used, false)
	vector[free] = previous
	for i, row := range rows {
		vector[pivotOf[i]] = r.Neg(row[free])
	}
	if r.Spent() {
		return nil
	}
	return vector
}

// shortestPivot returns the place of the nonzero with the fewest terms outside
// the used columns, or −1.
func (r *Ring) shortestPivot(rows [][]Poly, used []bool) (row, col int) {
	row, col = -1, -1
	if !r.Spend(int64(len(rows)) * int64(len(used))) {
		return row, col
	}
	for i := range rows {
		for j, p := range rows[i] {
			if !used[j] && (row < 0 || len(p) < len(rows[row][col])) && len(r.Reduce(p)) > 0 {
				row, col = i, j
			}
		}
	}
	return row, col
}
