package degdet

import (
	"iter"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// vector is sparse until it fills in. Its zero value is the zero vector.
type vector[E any] struct {
	index []int32 // ascending, unless the vector is dense
	value []E     // the nonzeros, or all n entries
	dense bool
}

// vectors does arithmetic on vectors of length n, within the memory limit.
type vectors[E any] struct {
	e      *kernel.Engine[E]
	n      int
	stored int // entries in all the vectors made so far
}

func (a *vectors[E]) account(entries int) {
	a.stored += entries
	a.e.Env.Reserve("the factors of the coefficients", float64(a.stored)*(a.e.Bytes()+4))
}

// collect returns the vector with the given nonzeros, by ascending position.
func (a *vectors[E]) collect(entries iter.Seq2[int, E]) (v vector[E]) {
	for position, value := range entries {
		v.index, v.value = append(v.index, int32(position)), append(v.value, value)
	}
	a.account(len(v.value))
	a.settle(&v)
	return v
}

func (a *vectors[E]) unit(position int) vector[E] {
	return a.collect(func(yield func(int, E) bool) { yield(position, a.e.One()) })
}

// settle makes v dense if bulk operations would then be faster.
func (a *vectors[E]) settle(v *vector[E]) {
	if len(v.value) > 2+a.n/8 {
		a.expand(v)
	}
}

func (a *vectors[E]) expand(v *vector[E]) {
	if v.dense {
		return
	}
	a.account(a.n - len(v.value))
	all := slices.Repeat([]E{a.e.Zero()}, a.n)
	for k, position := range v.index {
		all[position] = v.value[k]
	}
	*v = vector[E]{value: all, dense: true}
}

// at returns the entry at a position where v is nonzero.
func (v *vector[E]) at(position int32) E {
	if v.dense {
		return v.value[position]
	}
	k, _ := slices.BinarySearch(v.index, position)
	return v.value[k]
}

// entries yields the nonzeros of v at the positions that keep accepts, ascending.
func (a *vectors[E]) entries(v *vector[E], keep func(position int32) bool) iter.Seq2[int32, E] {
	return func(yield func(int32, E) bool) {
		for k, value := range v.value {
			position := int32(k)
			if !v.dense {
				position = v.index[k]
			}
			if keep(position) && !a.e.IsZero(value) && !yield(position, value) {
				return
			}
		}
	}
}

// addScaled adds factor·src to dst. The factor is not zero.
func (a *vectors[E]) addScaled(dst, src *vector[E], factor E) {
	e := a.e
	switch {
	case src.dense:
		a.expand(dst)
		e.AddScaled(dst.value, src.value, factor)
	case dst.dense:
		for k, position := range src.index {
			dst.value[position] = e.Add(dst.value[position], e.Mul(factor, src.value[k]))
		}
	default:
		a.merge(dst, src, factor)
	}
}

func (a *vectors[E]) merge(dst, src *vector[E], factor E) {
	most := len(dst.index) + len(src.index)
	index, values, next := make([]int32, 0, most), make([]E, 0, most), 0
	for k, position := range src.index {
		for ; next < len(dst.index) && dst.index[next] < position; next++ {
			index, values = append(index, dst.index[next]), append(values, dst.value[next])
		}
		value := a.e.Mul(factor, src.value[k])
		if next < len(dst.index) && dst.index[next] == position {
			value = a.e.Add(value, dst.value[next])
			next++
		}
		if !a.e.IsZero(value) {
			index, values = append(index, position), append(values, value)
		}
	}
	index, values = append(index, dst.index[next:]...), append(values, dst.value[next:]...)
	a.account(len(index) - len(dst.index))
	dst.index, dst.value = index, values
	a.settle(dst)
}

// shear adds to v, for each position i, v[i] times moves[i]. The moves are
// zero at all positions that have one.
func (a *vectors[E]) shear(v *vector[E], moves []vector[E]) {
	// The loop reads the sparse storage that v has on entry, which addScaled
	// replaces but never changes.
	before := *v
	for position, value := range a.entries(&before, func(position int32) bool { return moves[position].value != nil }) {
		a.addScaled(v, &moves[position], value)
	}
}
