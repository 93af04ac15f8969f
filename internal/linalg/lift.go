package linalg

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/internal/work"
)

// Lift finds subspaces over Q or a number field from their images modulo
// primes. solve returns those images, or nil if the input has no image under
// the map. accept checks a guess exactly; it is called straight after a solve
// whose subspaces have the same pivots as the guess.
//
// An unlucky prime gives other pivots or dimensions. Residues are combined
// only with those of the same pivots, so the finitely many unlucky primes
// never spoil the rest.
func Lift[E any](e *kernel.Engine[E], domain *modular.Domain[E], solve func(modular.Map[E]) []Subspace[uint64], accept func([]Subspace[E]) bool) []Subspace[E] {
	lifts := map[string]*lift[E]{}
	for index := 0; ; index++ {
		e.Env.Check()
		maps := domain.Maps(index)
		images, key := solveAll(maps, solve)
		if images == nil {
			continue
		}
		l := lifts[key]
		if l == nil {
			l = &lift[E]{e: e, domain: domain, shapes: images[0], slots: map[place]int{}}
			lifts[key] = l
		}
		l.add(maps, images)
		if l.remainders.Primes() < l.nextTry {
			continue
		}
		l.nextTry = l.remainders.Primes() * 9 / 8
		if coordinates, ok := l.remainders.Rationals(e.Env); ok {
			if guess := l.assemble(coordinates); accept(guess) {
				return guess
			}
		}
	}
}

// Modulo returns the engine of the prime of m, and the image of s there if it has one.
func Modulo[E any](e *kernel.Engine[E], s *Space[E], m modular.Map[E]) (word *kernel.Engine[uint64], reduced *Space[uint64], ok bool) {
	word = kernel.New[uint64](m.Field, e.Env)
	reduced, ok = MapSpace(word, s, m.Reduce)
	return word, reduced, ok
}

// solveAll solves under each map of one prime. It returns nil unless all the
// solutions have the same pivots, which key then encodes.
func solveAll[E any](maps []modular.Map[E], solve func(modular.Map[E]) []Subspace[uint64]) (images [][]Subspace[uint64], key string) {
	for i, m := range maps {
		subspaces := solve(m)
		var pivots []byte
		for _, s := range subspaces {
			pivots = binary.AppendUvarint(pivots, uint64(s.Dim()))
			for _, pivot := range s.Pivots {
				pivots = binary.AppendUvarint(pivots, uint64(pivot))
			}
		}
		if subspaces == nil || i > 0 && key != string(pivots) {
			return nil, ""
		}
		images, key = append(images, subspaces), string(pivots)
	}
	return images, key
}

// place is an entry of the tail of one of the subspaces.
type place struct{ subspace, row, col int32 }

// lift gathers the residues of subspaces with given pivots.
type lift[E any] struct {
	e          *kernel.Engine[E]
	domain     *modular.Domain[E]
	shapes     []Subspace[uint64]
	places     []place // entries that have been nonzero
	slots      map[place]int
	remainders modular.Remainders // the coordinates of each place in turn
	nextTry    int
}

func (l *lift[E]) add(maps []modular.Map[E], images [][]Subspace[uint64]) {
	f, degree := maps[0].Field, len(maps)
	word := kernel.New[uint64](f, l.e.Env)
	weights := interpolation(word, maps)
	residues := make([]uint64, len(l.places)*degree)
	for root, subspaces := range images {
		for number, s := range subspaces {
			for i := range s.Pivots {
				l.e.Env.Check()
				for j, value := range s.Tail.Entries(word, i) {
					at := place{int32(number), int32(i), int32(j)}
					slot, known := l.slots[at]
					if !known {
						slot, l.slots[at], l.places = len(l.places), len(l.places), append(l.places, at)
						residues = append(residues, make([]uint64, degree)...)
					}
					for power := range degree {
						sum := &residues[slot*degree+power]
						*sum = f.Add(*sum, f.Mul(weights.At(power, root), value))
					}
				}
			}
		}
	}
	l.remainders.Add(l.e.Env, f, residues)
}

// interpolation returns the matrix that takes the values of a polynomial at
// the roots to its coefficients.
func interpolation[E any](word *kernel.Engine[uint64], maps []modular.Map[E]) kernel.Mat[uint64] {
	degree := len(maps)
	powers, inverse := word.Blank(degree, degree), word.Blank(degree, degree)
	for i, m := range maps {
		for j, power := 0, uint64(1); j < degree; j, power = j+1, word.Mul(power, m.Root) {
			powers.Set(i, j, power)
		}
	}
	dense.Factor(word, powers).Solve(inverse, word.Identity(degree))
	return inverse
}

func (l *lift[E]) assemble(coordinates []*big.Rat) []Subspace[E] {
	degree := l.domain.Degree()
	entries := make([][]Term[E], len(l.shapes))
	for slot, at := range l.places {
		value := l.domain.Assemble(coordinates[slot*degree:][:degree:degree])
		entries[at.subspace] = append(entries[at.subspace], Term[E]{Row: int(at.row), Col: int(at.col), Coef: value})
	}
	guess := make([]Subspace[E], len(l.shapes))
	for number, shape := range l.shapes {
		tail := Assemble(l.e, shape.Dim(), len(shape.Free), entries[number])
		guess[number] = Subspace[E]{Pivots: shape.Pivots, Free: shape.Free, Tail: Settle(l.e, tail)}
	}
	return guess
}

// liftOne lifts the subspace that solve makes of the vectors of source. holder
// turns it into the subspace that must contain those vectors.
func liftOne[E any](e *kernel.Engine[E], domain *modular.Domain[E], n int, source Source[E],
	solve func(*kernel.Engine[uint64], int, Source[uint64]) Subspace[uint64], holder func(Subspace[E]) Subspace[E],
) Subspace[E] {
	var lists []Vectors[E]
	for list := range source {
		own, _ := MapVectors(e, list, func(value E) (E, bool) { return value, true })
		rows, _ := own.Dims()
		for i := range rows {
			e.Env.Check()
			if own.Sparse == nil {
				domain.ClearDenominators(own.Dense.Row(i))
			} else {
				_, value := own.Sparse.Row(i)
				domain.ClearDenominators(value)
			}
		}
		lists = append(lists, own)
	}
	return Lift(e, domain, func(m modular.Map[E]) []Subspace[uint64] {
		word := kernel.New[uint64](m.Field, e.Env)
		return []Subspace[uint64]{solve(word, n, func(yield func(Vectors[uint64]) bool) {
			for _, list := range lists {
				// Integers always have an image.
				if image, _ := MapVectors(word, list, m.Reduce); !yield(image) {
					return
				}
			}
		})}
	}, func(guess []Subspace[E]) bool {
		return holder(guess[0]).Contains(e, From(lists...))
	})[0]
}

// Det returns the determinant of a square matrix, which it does not change.
func Det[E any](e *kernel.Engine[E], m kernel.Mat[E]) E {
	if _, rational := any(e.Field).(field.Rationals); rational && m.Rows >= liftFrom {
		return any(rationalDet(e.Env, m.Rows, any(e.Clone(m).Data).([]*big.Rat))).(E)
	}
	return dense.Factor(e, e.Clone(m)).Det()
}

// rationalDet scales the rows to integers and combines determinants modulo
// enough primes to pass Hadamard's bound.
func rationalDet(env *work.Env, n int, entries []*big.Rat) *big.Rat {
	m := kernel.Wrap(n, n, entries)
	integers := make([]*big.Int, 0, m.Rows*m.Cols)
	denominator, boundBits := big.NewInt(1), 2
	for i := range m.Rows {
		common := kernel.CommonDenominator(m.Row(i))
		denominator.Mul(denominator, common)
		var norm, square big.Int
		for _, value := range m.Row(i) {
			integer := kernel.Numerator(value, common)
			integers = append(integers, integer)
			norm.Add(&norm, square.Mul(integer, integer))
		}
		boundBits += (norm.BitLen() + 1) / 2
	}
	var remainders modular.Remainders
	residues := make([]uint64, len(integers))
	for index := 0; remainders.Bits() <= boundBits; index++ {
		f := modular.Prime(index)
		for i, integer := range integers {
			residues[i] = modular.Residue(integer, f.Modulus())
		}
		det := dense.Factor(kernel.New[uint64](f, env), kernel.Wrap(m.Rows, m.Cols, residues)).Det()
		remainders.Add(env, f, []uint64{det})
	}
	return new(big.Rat).SetFrac(remainders.Integers()[0], denominator)
}

// Solve returns an x with a·x = b that is zero in the rows of the columns of a
// that depend on earlier ones, and whether there is one.
func Solve[E any](e *kernel.Engine[E], a, b kernel.Mat[E]) (kernel.Mat[E], bool) {
	x := e.Zeros(a.Cols, b.Cols)
	if liftable(e, min(a.Rows, a.Cols)) == nil {
		return x, dense.Factor(e, e.Clone(a)).Solve(x, b)
	}
	both := e.Blank(a.Rows, a.Cols+b.Cols)
	both.ColRange(0, a.Cols).Copy(a)
	both.ColRange(a.Cols, both.Cols).Copy(b)
	form := RowSpace(e, both.Cols, From(Vectors[E]{Dense: both}))
	if form.Dim() > 0 && slices.Max(form.Pivots) >= a.Cols {
		return x, false
	}
	for i, pivot := range form.Pivots {
		for j, value := range form.Entries(e, i) {
			if j >= a.Cols {
				x.Set(pivot, j-a.Cols, value)
			}
		}
	}
	return x, true
}

// Assemble sums entries into a sparse matrix. It ignores their Var.
func Assemble[E any](e *kernel.Engine[E], rows, cols int, entries []Term[E]) *sparse.Matrix[E] {
	rowOf := make([]int32, len(entries))
	for k, entry := range entries {
		rowOf[k] = int32(entry.Row)
	}
	order, start := groupBy(rowOf, rows)
	m, sum := sparse.New[E](cols), sparse.NewAccumulator(e, cols)
	m.Start, m.Index, m.Value = slices.Grow(m.Start, rows), make([]int32, 0, len(entries)), make([]E, 0, len(entries))
	for i := range rows {
		e.Env.Check()
		for _, k := range order[start[i]:start[i+1]] {
			sum.Add(int32(entries[k].Col), entries[k].Coef)
		}
		sum.Flush(m)
	}
	return m
}

// groupBy lists the positions of each key in order: those of key k are
// order[start[k]:start[k+1]].
func groupBy(keys []int32, limit int) (order []int32, start []int) {
	start, order = sparse.Offsets(keys, limit), make([]int32, len(keys))
	next := slices.Clone(start)
	for position, key := range keys {
		order[next[key]] = int32(position)
		next[key]++
	}
	return order, start
}
