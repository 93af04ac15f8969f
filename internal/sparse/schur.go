package sparse

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
)

// schur finds the rank of the Schur complement S that structural pivots leave.
//
// S is dense, and may be far too large to hold, while its rank is often small.
// So only independent rows of it are kept, in reduced echelon form. New ones are
// found by probing: random vectors of the kernel of the rows so far are
// multiplied by S, and a row where the product is not zero is independent of
// those rows (compare Storjohann and Yang, 2014). That row is then computed by
// multiplying a unit vector by the transpose of S.
//
// When probes come back zero, the rank is almost surely complete. To prove it,
// a whole basis of the kernel is multiplied by S. That costs one sparse solve for
// each dimension, so S is transposed if it has more columns than rows.
type schur struct {
	e                 *kernel.Engine[uint64]
	forward, backward *triangle
	flipped           bool    // forward is the transpose of the input
	rows, cols        []int32 // of forward, without those where the pattern makes S zero
	product           *program
	values            kernel.Scratch[uint64] // of a probe

	form  *dense.Echelon[uint64]
	found []int32 // the rows in form
	extra int     // how many rows to try beside those that a probe vouches for

	stalled bool // the last probes found no row
}

func newSchur(e *kernel.Engine[uint64], m, transposed *Matrix[uint64], pivots []Pivot) *schur {
	s := &schur{e: e}
	s.forward, s.backward = newTriangles(e, m, transposed, pivots)
	rows, cols := others(pivots, m.Rows(), m.Cols)
	s.rows, s.cols = s.forward.reached(cols, rows), s.backward.reached(rows, cols)
	if len(s.cols) > len(s.rows) {
		s.forward, s.backward = s.backward, s.forward
		s.rows, s.cols, s.flipped = s.cols, s.rows, true
	}
	s.form = dense.NewEchelon(e, len(s.cols), false)
	return s
}

// rank returns the rank of the whole matrix that is proved so far.
func (s *schur) rank() int { return len(s.forward.pivots) + len(s.found) }

// nullity returns the dimension of the kernel of the rows so far.
func (s *schur) nullity() int { return len(s.cols) - len(s.found) }

func (s *schur) program() *program {
	if s.product == nil {
		s.product = s.forward.compile(s.cols, s.rows)
	}
	return s.product
}

// add includes rows of S.
func (s *schur) add(rows []int32) {
	block := s.backward.compile(rows, s.cols).transposed(len(s.cols))
	for _, i := range s.form.Add(block) {
		s.found = append(s.found, rows[i])
	}
}

// batch returns the most rows to add at once: enough for the dense kernels to
// run at speed, but few megabytes.
func (s *schur) batch() int { return max(kernel.Lanes, min(1024, (1<<21)/len(s.cols))) }

// probe returns rows that are independent of the rows so far and of each other,
// and further rows that may be. With few dimensions left it tries a basis of the
// kernel, and otherwise random vectors of it.
func (s *schur) probe(random *rand.Rand) (sure, likely []int32) {
	e, p := s.e, s.program()
	pivots, free, tail := s.form.Form()
	weights, sums := e.Zeros(len(free), kernel.Lanes), e.Zeros(len(pivots), kernel.Lanes)
	if len(free) <= kernel.Lanes {
		kernel.Copy(weights.ColRange(0, len(free)), e.Identity(len(free)))
	} else {
		order := e.Order().Uint64()
		for i := range weights.Data {
			weights.Data[i] = e.Element(random.Uint64N(order))
		}
	}
	e.MulSub(sums, tail, weights)
	values := s.values.Mat(e, p.slots, kernel.Lanes)
	for i, col := range pivots {
		copy(values.Row(col), sums.Row(i))
	}
	for j, col := range free {
		copy(values.Row(col), weights.Row(j))
	}
	seen, most := dense.NewEchelon(e, kernel.Lanes, false), min(kernel.Lanes, len(free))
	p.run(values, func(outputs []int32, products kernel.Mat[uint64]) bool {
		if e.AllZero(products) {
			return true
		}
		fresh := seen.Add(products)
		for n, position := range outputs {
			if slices.Contains(fresh, n) {
				sure = append(sure, s.rows[position])
			} else if s.extra > 0 && e.FirstNonzero(products.Row(n)) >= 0 {
				likely = append(likely, s.rows[position])
			}
		}
		return len(sure) < most || s.extra > 0 && most < len(free)
	})
	return sure, likely
}

// grow adds rows, and reports whether it found any. If it found none, the chance
// that there were some is at most 2^−96. The rank grows fewer than 2^31 times, so
// the chance that a search ever stops too soon is at most 2^−65.
func (s *schur) grow(random *rand.Rand) bool {
	if s.nullity() == 0 {
		return false
	}
	bitsOfProbe := kernel.Lanes * math.Log2(float64(s.e.Order().Uint64()))
	sure, likely := s.probe(random)
	for bits := bitsOfProbe; len(sure) == 0; bits += bitsOfProbe {
		if bits >= 96 || s.nullity() <= kernel.Lanes {
			return false
		}
		sure, likely = s.probe(random)
	}
	// A probe that is nearly full hints at many more independent rows. They are
	// then tried in batches that double, for as long as most of them are.
	extra := min(s.extra, len(likely), s.nullity()-len(sure), s.batch()-len(sure))
	if len(sure) < kernel.Lanes*3/4 {
		extra = 0
	}
	for n := range extra {
		sure = append(sure, likely[n*len(likely)/extra])
	}
	before := len(s.found)
	s.add(sure)
	if s.extra /= 2; 4*(len(s.found)-before) >= 3*max(len(sure), kernel.Lanes) {
		s.extra = 2*len(sure) - kernel.Lanes/2
	}
	return true
}

// escapee multiplies a basis of the kernel by S. It returns a row where the product
// is not zero, if there is one.
func (s *schur) escapee(report func()) (row int32, found bool) {
	if s.nullity() == 0 {
		return 0, false
	}
	e, p := s.e, s.program()
	pivots, free, tail := s.form.Form()
	var escaped atomic.Int32 // 1 + a position in rows
	// Progress is reported on the caller's goroutine, between rounds of blocks.
	round := kernel.Lanes * e.Env.Workers() * max(1, int(5e8/p.cost(kernel.Lanes)))
	for first := 0; first < len(free) && escaped.Load() == 0; first += round {
		report()
		p.eachBlock(min(round, len(free)-first), func(low, high int, values kernel.Mat[uint64]) {
			low, high = first+low, first+high
			for i, col := range pivots {
				copy(values.Row(col), tail.Row(i)[low:high])
			}
			for j, col := range free[low:high] {
				values.Set(col, j, e.Neg(1))
			}
			p.run(values, func(outputs []int32, products kernel.Mat[uint64]) bool {
				if at := e.FirstNonzero(products.Data[:products.Rows*kernel.Lanes]); at >= 0 {
					escaped.Store(1 + outputs[at/kernel.Lanes])
				}
				return escaped.Load() == 0
			})
		})
	}
	if position := escaped.Load(); position > 0 {
		return s.rows[position-1], true
	}
	return 0, false
}

// growthCost estimates the nanoseconds to go on until S has the given rank.
func (s *schur) growthCost(rank int) float64 {
	r, n := float64(rank), float64(len(s.cols))
	return s.e.Cost(2*float64(len(s.forward.m.Index))*r + r*r*(n-2*r/3)/2)
}

// minor returns the pivots so far, in the coordinates of the input.
func (s *schur) minor() *Minor {
	structural := s.forward.pivots
	if s.flipped {
		structural = s.backward.pivots
	}
	minor := &Minor{Pivots: slices.Grow(slices.Clone(structural), len(s.found)), Structural: len(structural)}
	cols, _, _ := s.form.Form()
	for i, row := range s.found {
		p := Pivot{row, s.cols[cols[i]]}
		if s.flipped {
			p = Pivot{p.Col, p.Row}
		}
		minor.Pivots = append(minor.Pivots, p)
	}
	return minor
}
