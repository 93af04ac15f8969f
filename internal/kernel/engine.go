// Package kernel holds the bulk operations that all dense linear algebra
// reduces to: scaled row addition, dot product and multiply-accumulate.
//
// Go does not inline a method called through a type parameter, so generic
// algorithms dispatch per row or per block. Any field gets plain loops; the
// fields of package field get tuned ones.
package kernel

import (
	"math/big"
	"unsafe"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
)

// bulk is what a field may do faster than its scalar methods.
type bulk[E any] interface {
	addScaled(dst, src []E, factor E)
	scale(dst []E, factor E)
	dot(a, b []E) E
	// mulAdd adds a·b to c, or subtracts it. No dimension is zero.
	mulAdd(env *work.Env, c, a, b Mat[E], subtract bool)
}

// Engine is a field with its bulk operations and the limits of a computation.
type Engine[E any] struct {
	field.Field[E]
	Env  *work.Env
	bulk bulk[E]
	word bool // elements are machine words, and the word 0 is zero
}

// New returns the engine of f. env may be nil.
func New[E any](f field.Field[E], env *work.Env) *Engine[E] {
	tuned, word := tunedFor(f)
	operations, ok := tuned.(bulk[E])
	if !ok {
		operations = &plain[E]{f}
	}
	return &Engine[E]{Field: f, Env: env, bulk: operations, word: word}
}

// tunedFor returns the bulk operations of one of our fields, or else nil, and
// whether its elements are words.
func tunedFor(f any) (operations any, word bool) {
	switch f := f.(type) {
	case *field.Prime:
		return newPrime(f.Modulus(), activeTier), true
	case *field.Galois:
		return newGalois(f), true
	case field.Rationals:
		return &rationals{plain[*big.Rat]{f}}, false
	case *field.Extension[uint64]:
		return newExtension(f), false
	case *field.Extension[*big.Rat]:
		return newExtension(f), false
	}
	return nil, false
}

// With returns the same engine under other limits.
//
//go:noinline
func (e *Engine[E]) With(env *work.Env) *Engine[E] {
	if e.Env == env {
		return e
	}
	copied := *e
	copied.Env = env
	return &copied
}

// Word reports whether elements are machine words with vector kernels.
func (e *Engine[E]) Word() bool { return e.word }

// Modulus returns p if the elements are words modulo a prime p, and otherwise 0.
//
//go:noinline
func (e *Engine[E]) Modulus() uint64 { return modulusOf(e.bulk) }

// modulusOf and thin are not generic, so that an importer compiles none of the types that prime names.
//
//go:noinline
func modulusOf(operations any) uint64 {
	if k, ok := operations.(*prime); ok {
		return k.value
	}
	return 0
}

// Bytes estimates the memory that one element takes.
//
//go:noinline
func (e *Engine[E]) Bytes() float64 {
	var element E
	size := float64(unsafe.Sizeof(element)) // package reflect would add to every importer's build
	if e.word {
		return size
	}
	return size + 48
}

// scalarCost estimates the nanoseconds of a multiply-add through the methods of a field.
const scalarCost = 20

// Cost estimates the nanoseconds that so many bulk multiply-adds take.
//
//go:noinline
func (e *Engine[E]) Cost(operations float64) float64 {
	if e.word {
		return operations * e.Bytes() / 64
	}
	return operations * scalarCost
}

// Blank returns a new matrix that the caller will overwrite.
func (e *Engine[E]) Blank(rows, cols int) Mat[E] {
	e.Env.Reserve("a dense matrix", float64(rows)*float64(cols)*e.Bytes())
	return Wrap(rows, cols, make([]E, rows*cols))
}

// Zeros returns a new zero matrix.
func (e *Engine[E]) Zeros(rows, cols int) Mat[E] {
	m := e.Blank(rows, cols)
	if !e.word {
		Fill(m, e.Zero())
	}
	return m
}

// Identity returns a new identity matrix.
func (e *Engine[E]) Identity(n int) Mat[E] {
	m, one := e.Zeros(n, n), e.One()
	for i := range n {
		m.Set(i, i, one)
	}
	return m
}

// Clone returns a copy of m.
func (e *Engine[E]) Clone(m Mat[E]) Mat[E] {
	clone := e.Blank(m.Rows, m.Cols)
	e.Env.Ranges(m.Rows, 128, float64(m.Rows*m.Cols), func(low, high int) {
		Copy(clone.RowRange(low, high), m.RowRange(low, high))
	})
	return clone
}

// Transpose returns the transpose of m as a new matrix.
func (e *Engine[E]) Transpose(m Mat[E]) Mat[E] {
	result := e.Blank(m.Cols, m.Rows)
	e.Env.Ranges(m.Cols, 128, 2*float64(m.Rows*m.Cols), func(low, high int) {
		CopyTranspose(result.RowRange(low, high), m.ColRange(low, high))
	})
	return result
}

// AddScaled adds factor·src to dst. They have the same length.
func (e *Engine[E]) AddScaled(dst, src []E, factor E) {
	if len(dst) > 0 && !e.IsZero(factor) {
		e.bulk.addScaled(dst, src[:len(dst)], factor)
	}
}

// Scale multiplies dst by factor.
func (e *Engine[E]) Scale(dst []E, factor E) {
	if len(dst) > 0 {
		e.bulk.scale(dst, factor)
	}
}

// Dot returns the sum of the products a[i]·b[i].
func (e *Engine[E]) Dot(a, b []E) E {
	if len(a) == 0 {
		return e.Zero()
	}
	return e.bulk.dot(a, b[:len(a)])
}

// FirstNonzero returns the position of the first nonzero entry, or −1.
func (e *Engine[E]) FirstNonzero(row []E) int {
	if e.word {
		return firstNonzero(row)
	}
	for j, value := range row {
		if !e.IsZero(value) {
			return j
		}
	}
	return -1
}

// firstNonzero is FirstNonzero for a row of words or of 16-bit entries.
//
//go:noinline
func firstNonzero(row any) int {
	switch row := row.(type) {
	case []uint64:
		for j, value := range row {
			if value != 0 {
				return j
			}
		}
	case []uint16:
		for j, value := range row {
			if value != 0 {
				return j
			}
		}
	}
	return -1
}

// AllZero reports whether every entry of m is zero.
func (e *Engine[E]) AllZero(m Mat[E]) bool {
	for i := range m.Rows {
		if e.FirstNonzero(m.Row(i)) >= 0 {
			return false
		}
	}
	return true
}

// Product returns a·b as a new matrix.
func (e *Engine[E]) Product(a, b Mat[E]) Mat[E] {
	c := e.Zeros(a.Rows, b.Cols)
	e.MulAdd(c, a, b)
	return c
}

// MulAdd adds a·b to c, which shares no entry with them.
func (e *Engine[E]) MulAdd(c, a, b Mat[E]) { e.accumulate(c, a, b, false) }

// MulSub subtracts a·b from c, which shares no entry with them.
func (e *Engine[E]) MulSub(c, a, b Mat[E]) { e.accumulate(c, a, b, true) }

func (e *Engine[E]) accumulate(c, a, b Mat[E], subtract bool) {
	switch {
	case c.Rows == 0 || c.Cols == 0 || a.Cols == 0:
	case e.word && b.Cols <= 2 && a.Cols >= 8, thin(e.bulk, a.Cols, b.Cols):
		mulAddWordsByDots(e, c, a, b, subtract)
	case e.word && (a.Rows <= 2 || a.Cols <= 2) && b.Cols >= 8:
		mulAddByRows(e.Field, e.bulk, e.Cost(1), e.Env, c, a, b, subtract)
	default:
		e.bulk.mulAdd(e.Env, c, a, b, subtract)
	}
}

// thin reports whether a product has too few columns to repay packing for the tile.
// Below 2^16 the packed entries are short, which changes the balance.
//
//go:noinline
func thin(operations any, depth, cols int) bool {
	k, ok := operations.(*prime)
	return ok && k.fitsIFMA() && k.value>>16 != 0 && cols <= 12 && depth >= 128
}

// mulAddByRows accumulates a product by scaled row additions, at a cost for each multiply-add.
// It takes no Engine, so that a field's kernels can use it without compiling all the methods of one.
func mulAddByRows[E any](f field.Field[E], operations bulk[E], cost float64, env *work.Env, c, a, b Mat[E],
	subtract bool,
) {
	perRow := a.Cols * b.Cols
	env.Ranges(c.Rows, 1+(1<<14)/perRow, cost*float64(c.Rows)*float64(perRow), func(low, high int) {
		for i := low; i < high; i++ {
			for k, factor := range a.Row(i) {
				if f.IsZero(factor) {
					continue
				}
				if subtract {
					factor = f.Neg(factor)
				}
				operations.addScaled(c.Row(i), b.Row(k), factor)
			}
		}
	})
}

// mulAddWordsByDots is mulAddByDots, for either length of word. It is not generic, so it is compiled once.
//
//go:noinline
func mulAddWordsByDots(engine, c, a, b any, subtract bool) {
	if e, ok := engine.(*Engine[uint16]); ok {
		mulAddByDots(e, c.(Mat[uint16]), a.(Mat[uint16]), b.(Mat[uint16]), subtract)
		return
	}
	mulAddByDots(engine.(*Engine[uint64]), c.(Mat[uint64]), a.(Mat[uint64]), b.(Mat[uint64]), subtract)
}

// mulAddByDots accumulates a product with few columns, one entry at a time.
func mulAddByDots[E any](e *Engine[E], c, a, b Mat[E], subtract bool) {
	var columns Mat[E]
	if b.Cols == 1 && b.Stride == 1 {
		columns = Wrap(1, b.Rows, b.Data)
	} else {
		columns = e.Transpose(b)
	}
	const fetch = 3 // an entry of a from memory costs as much as so many products
	e.Env.Ranges(c.Rows, 64, e.Cost(float64(a.Rows*a.Cols)*float64(b.Cols+fetch)), func(low, high int) {
		for i := low; i < high; i++ {
			for j := range c.Cols {
				sum := e.bulk.dot(a.Row(i), columns.Row(j))
				if subtract {
					sum = e.Neg(sum)
				}
				c.Set(i, j, e.Add(c.At(i, j), sum))
			}
		}
	})
}
