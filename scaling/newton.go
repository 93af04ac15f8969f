package scaling

import "math/big"

// maxNewtonSize is the largest operator on which Newton's method, at O(n⁶) a
// step, is tried.
const maxNewtonSize = 32

// A newton speeds up Algorithm G′ where that stalls. It is no part of the paper.
//
// When the infimum in the capacity is not attained, k normalisations gain only
// log k bits, so no useful precision is ever reached. But the function
// H ↦ log det T(exp H) − tr H is smooth and convex along lines, and Newton's
// method gains a fixed number of bits on it with each step, even then.
type newton struct {
	it      *preciseIteration
	damping int // the Hessian gets 2^damping·‖gradient‖ added to its diagonal
}

// step tries one damped step on the side that comes next, and normalises the
// other side again. It keeps the outcome if that lowers the bound on the
// capacity, and otherwise damps more the next time. keep is as for
// preciseIteration.step.
func (m *newton) step(keep int) {
	it := m.it
	direction, ok := m.direction()
	if !ok {
		m.damping += 2
		return
	}
	before := *it
	// The new scaling is J·K, where Jᵀ·J = exp(direction).
	change, ok := it.inverseCholesky(it.negativeExponential(direction))
	if ok {
		it.advance(timesTransposed(it.env, change, it.scalings[it.next].transposed()))
		ok = it.step(keep) && it.determinant().Cmp(before.determinant()) > 0
	}
	if ok {
		m.damping = max(m.damping-1, -10)
	} else {
		*it, m.damping = before, m.damping+2
	}
}

// direction returns the symmetric H that solves the damped Newton equation
// (Q·H + H·Q)/2 − T(T*(H)) = I − Q, where T is the scaled operator, seen from the
// side that comes next, and Q = T(I). It reports false if that is unsolvable at
// this precision, or H is too long to be trusted.
func (m *newton) direction() (h square[big.Float], ok bool) {
	it := m.it
	q := it.scaledMarginal()
	basis := symmetricBasis(it, q.n)
	reserveNumbers(it.env, "Newton's method", 4*float64(len(basis)*len(basis)), 2*int(it.precision))

	ridge := it.float().Sqrt(it.distance())
	ridge.SetMantExp(ridge, m.damping)
	hessian := m.hessian(q, basis)
	descent := make([]big.Float, len(basis))
	for u, b := range basis {
		hessian.at(u, u).Add(hessian.at(u, u), ridge)
		if descent[u].SetPrec(it.precision).Neg(q.at(b.i, b.j)); b.i == b.j {
			descent[u].Add(&descent[u], big.NewFloat(1))
		} else {
			descent[u].Quo(&descent[u], b.weight)
		}
	}
	k, ok := it.inverseCholesky(hessian)
	if !ok {
		return h, false
	}
	solution := it.timesVector(k.transposed(), it.timesVector(k, descent))
	h = newSquare[big.Float](q.n)
	for u, b := range basis {
		if h.at(b.i, b.j).Set(&solution[u]); b.i != b.j {
			h.at(b.j, b.i).Set(h.at(b.i, b.j).Mul(&solution[u], b.weight))
		}
		if solution[u].MantExp(nil) > 5 {
			return h, false
		}
	}
	return h, true
}

// A unit is weight·(Eij + Eji), a symmetric matrix of length 1.
type unit struct {
	i, j   int
	weight *big.Float
}

func symmetricBasis(it *preciseIteration, n int) (basis []unit) {
	half := it.float().SetFloat64(0.5)
	root := it.float().Sqrt(half)
	for i := range n {
		for j := range i {
			basis = append(basis, unit{i, j, root})
		}
		basis = append(basis, unit{i, i, half})
	}
	return basis
}

// hessian returns the matrix of H ↦ (Q·H + H·Q)/2 − T(T*(H)) in the basis.
func (m *newton) hessian(q square[big.Float], basis []unit) square[big.Float] {
	it, term := m.it, m.it.float()
	images := newSquare[big.Float](len(basis)) // Row u is T* of unit u.
	for _, a := range it.t.kraus[it.next] {
		b := scaledKraus(it.env, a, it.scalings[it.next], it.scalings[it.next.other()])
		for u, x := range basis {
			it.env.Check()
			for v, y := range basis {
				sum := images.at(u, v)
				sum.Add(sum, term.Mul(b.at(x.i, y.i), b.at(x.j, y.j)))
				sum.Add(sum, term.Mul(b.at(x.j, y.i), b.at(x.i, y.j)))
			}
		}
	}
	for u, x := range basis {
		it.env.Check()
		for v, y := range basis {
			term.Mul(x.weight, y.weight)
			images.at(u, v).Mul(images.at(u, v), term.Add(term, term))
		}
	}
	hessian := timesTransposed(it.env, images, images)
	for u, x := range basis {
		it.env.Check()
		for v, y := range basis {
			term.SetInt64(0)
			for _, p := range [][4]int{{x.i, x.j, y.i, y.j}, {x.j, x.i, y.i, y.j}, {x.i, x.j, y.j, y.i}, {x.j, x.i, y.j, y.i}} {
				if p[0] == p[2] {
					term.Add(term, q.at(p[1], p[3]))
				}
			}
			term.Mul(term, x.weight).Mul(term, y.weight)
			hessian.at(u, v).Sub(term, hessian.at(u, v))
		}
	}
	return hessian
}

func (it *preciseIteration) timesVector(a square[big.Float], x []big.Float) []big.Float {
	product, term := make([]big.Float, a.n), it.float()
	for i := range product {
		it.env.Check()
		for j := range x {
			product[i].Add(&product[i], term.Mul(a.at(i, j), &x[j]))
		}
	}
	return product
}

// negativeExponential returns (I − h/2^16)^(2^16). That is near enough to
// exp(−h), since it has the same eigenvectors and the same first-order term.
func (it *preciseIteration) negativeExponential(h square[big.Float]) square[big.Float] {
	const squarings = 16
	e := scalarSquare(h.n, it.float().SetInt64(1))
	for i := range e.data {
		e.data[i].Sub(&e.data[i], it.float().SetMantExp(&h.data[i], -squarings))
	}
	for range squarings {
		e = timesTransposed(it.env, e, e)
	}
	return e
}
