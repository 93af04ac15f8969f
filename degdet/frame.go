package degdet

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"math/big"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
)

// frame is a space in the bases S and T, on which Deg-Det runs.
//
// The paper keeps matrices of polynomials in t. Constant ones suffice: the
// leading matrix is graded by the potentials, and so is its smallest shrunk
// subspace, because that is unique. A change of basis therefore mixes only rows
// or columns of equal potential, and commutes with t^α and t^β.
type frame[E any] struct {
	normalizer[E]
	space        *linalg.Space[E]
	coefficients []factored[E]
	// units holds the columns of S and the rows of T, which change as the
	// factors do. A side is nil while it is the identity.
	units [2][]vector[E]
	// trace digests the steps, but not the field elements in them.
	trace hash.Hash
}

// newFrame takes the thinFactors of s, if they are known.
func newFrame[E any](e *kernel.Engine[E], s *linalg.Space[E], known ...thin[E]) *frame[E] {
	n := s.Rows
	f := &frame[E]{space: s, trace: sha256.New()}
	f.vectors = &vectors[E]{e: e, n: n}
	for side := range f.order {
		f.order[side], f.owner[side] = newOrder(zeros(n), nil), make([]*product[E], n)
	}
	for c := range coefficients(e, s) {
		sum, stored := factored[E]{variable: int32(c.variable)}, f.stored
		if number := len(f.coefficients); number < len(known) {
			left := linalg.Vectors[E]{Dense: e.Transpose(known[number].left)}
			right := linalg.Vectors[E]{Dense: known[number].right}
			for k := range right.Dense.Rows {
				pair := [2]vector[E]{f.collect(left.Entries(e, k)), f.collect(right.Entries(e, k))}
				sum.products = append(sum.products, &product[E]{factor: pair})
			}
			c.rows = nil
		}
		for k, row := range c.rows {
			sum.products = append(sum.products, &product[E]{factor: [2]vector[E]{f.unit(row), f.collect(c.vectors.Entries(e, k))}})
		}
		f.normalize(&sum)
		for _, p := range sum.products {
			stored += len(p.factor[rowSide].value) + len(p.factor[colSide].value)
		}
		f.coefficients, f.stored = append(f.coefficients, sum), stored
	}
	return f
}

// descend is the paper's Algorithm Deg-Det. The coefficients are in normal
// form before and after, since doubling the potentials keeps their order.
func (f *frame[E]) descend(r *run, d *dual) error {
	for {
		rank, err := ncRank(r, f.e, f.leading(d))
		if err != nil || rank.Rank == f.n {
			return err
		}
		r.counts.Steps++
		shrunk, image := raw.Subspace(rank.Shrunk), raw.Subspace(rank.Image)
		// The rows of the zero block annihilate the image, and its columns span
		// the shrunk subspace.
		block := [2][]bool{f.rebase(rowSide, linalg.Annihilator(f.e, image)), f.rebase(colSide, shrunk)}
		length := f.advance(d, block)
		fmt.Fprintf(f.trace, "%v %v %x\n", image.Pivots, shrunk.Pivots, length)
	}
}

// leading returns the entries of degree zero.
func (f *frame[E]) leading(d *dual) *linalg.Space[E] {
	var (
		whole  []linalg.Coefficient[E]
		terms  []linalg.Term[E]
		excess big.Int
	)
	for _, c := range f.coefficients {
		var tops [][2]vector[E]
		entries := 0
		for _, p := range c.products {
			if d.excess(&excess, c.variable, p.lead[rowSide], p.lead[colSide]).Sign() == 0 {
				u, v := f.top(p, rowSide), f.top(p, colSide)
				tops, entries = append(tops, [2]vector[E]{u, v}), entries+len(u.index)*len(v.index)
			}
		}
		if entries > 32+f.n*f.n/8 {
			f.e.Env.Reserve("the leading matrix", float64(len(whole)+1)*float64(f.n*f.n)*f.e.Bytes())
			whole = append(whole, linalg.Coefficient[E]{Var: int(c.variable), Mat: f.multiply(tops)})
			continue
		}
		start := len(terms)
		for _, top := range tops {
			f.e.Env.Check()
			for i, row := range top[rowSide].index {
				for j, col := range top[colSide].index {
					value := f.e.Mul(top[rowSide].value[i], top[colSide].value[j])
					terms = appendTerm(f.e, terms, linalg.Term[E]{Var: int(c.variable), Row: int(row), Col: int(col), Coef: value})
				}
			}
		}
		if len(tops) > 1 {
			linalg.SortTerms(terms[start:])
		}
	}
	return assemble(f.e, f.space, whole, terms)
}

// top returns the part of a factor that has the potential of its lead, sparse.
func (f *frame[E]) top(p *product[E], side int) (part vector[E]) {
	level := f.order[side].level
	for position, value := range f.entries(&p.factor[side], func(position int32) bool { return level[position] == level[p.lead[side]] }) {
		part.index, part.value = append(part.index, position), append(part.value, value)
	}
	return part
}

// multiply returns Σ u·vᵀ over pairs of sparse vectors.
func (f *frame[E]) multiply(pairs [][2]vector[E]) kernel.Mat[E] {
	left, right := f.e.Zeros(f.n, len(pairs)), f.e.Zeros(len(pairs), f.n)
	for k, pair := range pairs {
		for i, row := range pair[rowSide].index {
			left.Set(int(row), k, pair[rowSide].value[i])
		}
		for j, col := range pair[colSide].index {
			right.Set(k, int(col), pair[colSide].value[j])
		}
	}
	return f.e.Product(left, right)
}

// rebase replaces the rows of S, or the columns of T, at the pivots of u by
// their combinations in the basis of u. It returns the marks of those pivots.
func (f *frame[E]) rebase(side int, u linalg.Subspace[E]) []bool {
	if linalg.IsCoordinate(f.e, u) {
		return linalg.Marks(u)
	}
	f.startUnits(side)
	moves, tails, stored := make([]vector[E], f.n), linalg.Transpose(f.e, u.Tail), f.stored
	for j, free := range u.Free {
		moves[free] = f.collect(func(yield func(int, E) bool) {
			for i, value := range tails.Entries(f.e, j) {
				if !yield(u.Pivots[i], value) {
					return
				}
			}
		})
	}
	defer f.account(stored - f.stored) // the moves are not kept
	for _, c := range f.coefficients {
		for _, p := range c.products {
			f.e.Env.Check()
			f.shear(&p.factor[side], moves)
		}
	}
	for position := range f.units[side] {
		f.e.Env.Check()
		f.shear(&f.units[side][position], moves)
	}
	return linalg.Marks(u)
}

// startUnits makes a side ready to leave the identity.
func (f *frame[E]) startUnits(side int) {
	for position := len(f.units[side]); position < f.n; position++ {
		f.units[side] = append(f.units[side], f.unit(position))
	}
}

// advance raises the degrees in a zero block of the leading matrix until an
// entry of it joins that matrix, and returns by how much. The paper's step has
// length one, but until then it would find the same block again and again.
func (f *frame[E]) advance(d *dual, block [2][]bool) *big.Int {
	total := new(big.Int)
	for {
		for side := range f.order {
			f.order[side] = newOrder(d.potential[side], block[side])
		}
		for k := range f.coefficients {
			f.normalize(&f.coefficients[k])
		}
		length := f.room(d, block)
		if length.Sign() == 0 {
			return total
		}
		total.Add(total, length)
		for i, alpha := range d.potential[rowSide] {
			if !block[rowSide][i] {
				alpha.Sub(alpha, length)
			}
			if beta := d.potential[colSide][i]; block[colSide][i] {
				beta.Add(beta, length)
			}
		}
	}
}

// room returns how far the block can rise before some product has an entry of
// positive degree. Products may cancel there, but only if the order of the
// potentials has changed on the way. Since the block comes first among equal
// potentials, the room is zero only if the block has an entry of degree zero.
func (f *frame[E]) room(d *dual, block [2][]bool) *big.Int {
	var highest *big.Int
	excess := new(big.Int)
	for _, c := range f.coefficients {
		f.e.Env.Check()
		for _, p := range c.products {
			var at [2]int32
			for side, o := range f.order {
				at[side] = f.first(&p.factor[side], o, block[side], o.place[p.lead[side]])
			}
			if at[rowSide] == none || at[colSide] == none {
				continue
			}
			if d.excess(excess, c.variable, at[rowSide], at[colSide]); highest == nil || excess.Cmp(highest) > 0 {
				highest, excess = excess, new(big.Int)
			}
		}
	}
	// The space has full nc-rank, so the block is not zero in all of it.
	return highest.Neg(highest)
}

// basis returns the rows of S or the columns of T, and no vectors for the identity.
func (f *frame[E]) basis(side int) kernel.Mat[E] {
	m := f.e.Zeros(len(f.units[side]), f.n)
	for j := range f.units[side] {
		for i, value := range f.entries(&f.units[side][j], func(int32) bool { return true }) {
			m.Set(int(i), j, value)
		}
	}
	return m
}
