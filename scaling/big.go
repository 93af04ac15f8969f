package scaling

import (
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/work"
)

// number is what *big.Int and *big.Float share. A zero big.Float takes on the
// precision of the operands that it first receives.
type number[T any] interface {
	*T
	Set(x *T) *T
	Add(x, y *T) *T
	Mul(x, y *T) *T
	Sign() int
}

// A square is an n×n matrix of big numbers. Once filled, it never changes.
type square[T any] struct {
	n    int
	data []T
}

func newSquare[T any](n int) square[T] { return square[T]{n, make([]T, n*n)} }

func scalarSquare[T any, P number[T]](n int, value *T) square[T] {
	a := newSquare[T](n)
	for i := range n {
		P(a.at(i, i)).Set(value)
	}
	return a
}

func integerIdentity(n int) square[big.Int] { return scalarSquare(n, big.NewInt(1)) }

func (a square[T]) at(i, j int) *T { return &a.data[i*a.n+j] }

// transposed returns aᵀ, which shares its digits with a.
func (a square[T]) transposed() square[T] {
	t := newSquare[T](a.n)
	for i := range a.n {
		for j := range a.n {
			*t.at(j, i) = *a.at(i, j)
		}
	}
	return t
}

// timesTransposed returns a·bᵀ. It skips zeros.
func timesTransposed[T any, P number[T]](env *work.Env, a, b square[T]) square[T] {
	n := a.n
	product := newSquare[T](n)
	env.Ranges(n, 1, 20*float64(n)*float64(n*n), func(i, _ int) {
		var support []int
		for k := range n {
			if P(a.at(i, k)).Sign() != 0 {
				support = append(support, k)
			}
		}
		term := P(new(T))
		for j := range n {
			env.Check()
			sum := P(product.at(i, j))
			for _, k := range support {
				if P(b.at(j, k)).Sign() != 0 {
					sum.Add(sum, term.Mul(a.at(i, k), b.at(j, k)))
				}
			}
		}
	})
	return product
}

// metric returns aᵀ·a.
func metric[T any, P number[T]](env *work.Env, a square[T]) square[T] {
	t := a.transposed()
	return timesTransposed[T, P](env, t, t)
}

func trace[T any, P number[T]](a square[T]) *T {
	sum := P(new(T))
	for i := range a.n {
		sum.Add(sum, a.at(i, i))
	}
	return sum
}

// determinants returns det L · det R, for triangular scalings that are not empty.
func determinants[T any, P number[T]](env *work.Env, scalings [2]square[T]) *T {
	product := P(new(T))
	product.Mul(scalings[left].at(0, 0), scalings[right].at(0, 0))
	for _, a := range scalings {
		for i := 1; i < a.n; i++ {
			env.Check()
			product.Mul(product, a.at(i, i))
		}
	}
	return product
}

func largestBits(a square[big.Int]) (bits int) {
	for i := range a.data {
		bits = max(bits, a.data[i].BitLen())
	}
	return bits
}

// reserveNumbers checks that count big numbers of the given size may be held.
func reserveNumbers(env *work.Env, what string, count float64, bits int) {
	env.Reserve(what, count*(64+float64(bits)/8))
}

// An entry is a nonzero of a Kraus operator.
type entry[T any] struct {
	row, col int
	value    *T
}

// A sparseKraus is one Kraus operator, with its entries grouped by row.
type sparseKraus[T any] struct {
	entries []entry[T]
	rows    [][]entry[T]
	cols    []int // the columns that have an entry
}

// newSparseKraus keeps and reorders the entries.
func newSparseKraus[T any](entries []entry[T]) sparseKraus[T] {
	slices.SortStableFunc(entries, func(a, b entry[T]) int { return a.row - b.row })
	k, start := sparseKraus[T]{entries: entries}, 0
	for i, e := range entries {
		k.cols = append(k.cols, e.col)
		if i+1 == len(entries) || entries[i+1].row != e.row {
			k.rows, start = append(k.rows, entries[start:i+1]), i+1
		}
	}
	slices.Sort(k.cols)
	k.cols = slices.Compact(k.cols)
	return k
}

// scaledKraus returns near·a·farᵀ.
func scaledKraus[T any, P number[T]](env *work.Env, a sparseKraus[T], near, far square[T]) square[T] {
	dense := newSquare[T](near.n)
	for _, e := range a.entries {
		*dense.at(e.row, e.col) = *e.value
	}
	half := timesTransposed[T, P](env, dense, far)
	return timesTransposed[T, P](env, half.transposed(), near).transposed()
}

// A bigOperator is a completely positive operator with its dual.
type bigOperator[T any] struct {
	n     int
	kraus [2][]sparseKraus[T] // the Kraus operators, and on the right their transposes
}

// add appends the Kraus operator with the given entries, which it keeps.
func (t *bigOperator[T]) add(entries []entry[T]) {
	mirrored := make([]entry[T], len(entries))
	for i, e := range entries {
		mirrored[i] = entry[T]{e.col, e.row, e.value}
	}
	t.kraus[left] = append(t.kraus[left], newSparseKraus(entries))
	t.kraus[right] = append(t.kraus[right], newSparseKraus(mirrored))
}

// apply returns T(x) for the left and T*(x) for the right. x must be symmetric.
// A Kraus operator costs its entries times the rows and columns that it touches.
func apply[T any, P number[T]](env *work.Env, t *bigOperator[T], s side, x square[T]) square[T] {
	image, half := newSquare[T](t.n), make([]T, t.n)
	term, zero := P(new(T)), new(T)
	for _, a := range t.kraus[s] {
		for i, row := range a.rows {
			for _, col := range a.cols { // half is this row of A·x.
				env.Check()
				sum := P(&half[col])
				sum.Set(zero)
				for _, e := range row {
					if P(x.at(col, e.col)).Sign() != 0 {
						sum.Add(sum, term.Mul(e.value, x.at(col, e.col)))
					}
				}
			}
			for _, earlier := range a.rows[:i+1] {
				env.Check()
				sum := P(image.at(row[0].row, earlier[0].row))
				for _, e := range earlier {
					sum.Add(sum, term.Mul(&half[e.col], e.value))
				}
			}
		}
	}
	for i := range t.n {
		for j := range i {
			*image.at(j, i) = *image.at(i, j)
		}
	}
	return image
}
