// Package lattice is exact lattice reduction, and the rounding of Frank and
// Tardos that rests on it. All arithmetic is in integers.
package lattice

import (
	"math/big"

	"github.com/edmonds/edmonds/internal/work"
)

// Reduce turns the rows of basis, which must be independent, into a reduced
// basis of the same lattice, in place (Lenstra, Lenstra and Lovász, 1982, with
// the constant 3/4). For n rows the first is then at most 2^((n−1)/4) times
// the n-th root of the lattice's volume.
//
// It takes O(n⁴·log B) operations on integers of O(n·log B) bits, where B
// bounds the entries.
func Reduce(env *work.Env, basis [][]*big.Int) {
	r := orthogonalize(env, basis)
	for k := 1; k < len(basis); {
		env.Check()
		r.shorten(k, k-1)
		if r.outOfOrder(k) {
			r.swap(k)
			k = max(1, k-1)
			continue
		}
		for j := k - 2; j >= 0; j-- {
			r.shorten(k, j)
		}
		k++
	}
}

// reduction holds Gram–Schmidt data without fractions, as de Weger does.
type reduction struct {
	basis [][]*big.Int
	// volume[k] is the Gram determinant of the first k rows.
	volume []*big.Int
	// weight[k][j], for j < k, is volume[j+1] times the component of row k
	// along orthogonal vector j.
	weight [][]*big.Int
}

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func orthogonalize(env *work.Env, basis [][]*big.Int) *reduction {
	r := &reduction{basis: basis, volume: []*big.Int{big.NewInt(1)}, weight: make([][]*big.Int, len(basis))}
	for k, row := range basis {
		for j := range k + 1 {
			env.Check()
			sum := new(big.Int)
			for i, entry := range row {
				sum.Add(sum, product(entry, basis[j][i]))
			}
			for i := range j {
				sum.Mul(sum, r.volume[i+1])
				sum.Quo(sum.Sub(sum, product(r.weight[k][i], r.weight[j][i])), r.volume[i])
			}
			if j < k {
				r.weight[k] = append(r.weight[k], sum)
			} else {
				r.volume = append(r.volume, sum)
			}
		}
	}
	return r
}

// shorten subtracts from row k the multiple of row j that leaves a component
// of at most one half along it.
func (r *reduction) shorten(k, j int) {
	factor := nearest(r.weight[k][j], r.volume[j+1])
	if factor.Sign() == 0 {
		return
	}
	subtract := func(from, value *big.Int) *big.Int {
		scaled := product(factor, value)
		return scaled.Sub(from, scaled)
	}
	for i, entry := range r.basis[j] {
		r.basis[k][i] = subtract(r.basis[k][i], entry)
	}
	for i, weight := range r.weight[j] {
		r.weight[k][i] = subtract(r.weight[k][i], weight)
	}
	r.weight[k][j] = subtract(r.weight[k][j], r.volume[j+1])
}

// nearest returns an integer nearest to a/b, for b > 0.
func nearest(a, b *big.Int) *big.Int {
	sum := new(big.Int).Lsh(a, 1)
	return sum.Div(sum.Add(sum, b), new(big.Int).Lsh(b, 1))
}

// swappedVolume returns what volume[k] would be with rows k − 1 and k exchanged.
func (r *reduction) swappedVolume(k int) *big.Int {
	sum := product(r.volume[k-1], r.volume[k+1])
	sum.Add(sum, product(r.weight[k][k-1], r.weight[k][k-1]))
	return sum.Quo(sum, r.volume[k])
}

// outOfOrder reports whether rows k − 1 and k break Lovász's condition.
func (r *reduction) outOfOrder(k int) bool {
	return product(r.swappedVolume(k), big.NewInt(4)).Cmp(product(r.volume[k], big.NewInt(3))) < 0
}

// swap exchanges rows k − 1 and k.
func (r *reduction) swap(k int) {
	volume, between := r.swappedVolume(k), r.weight[k][k-1]
	r.basis[k-1], r.basis[k] = r.basis[k], r.basis[k-1]
	for j := range k - 1 {
		r.weight[k-1][j], r.weight[k][j] = r.weight[k][j], r.weight[k-1][j]
	}
	for _, weight := range r.weight[k+1:] {
		upper := product(r.volume[k+1], weight[k-1])
		upper.Quo(upper.Sub(upper, product(between, weight[k])), r.volume[k])
		lower := product(volume, weight[k])
		lower.Quo(lower.Add(lower, product(between, upper)), r.volume[k+1])
		weight[k-1], weight[k] = lower, upper
	}
	r.volume[k] = volume
}
