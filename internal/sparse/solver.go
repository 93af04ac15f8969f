package sparse

import (
	"slices"
	"sync"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
)

// Solver solves linear systems by the pivots of a Minor. It holds the input's
// entries once more, and a dense factorisation of what is not structural.
//
// A solve substitutes twice. The first time, the unknowns of the dense part are
// zero, and what its equations then lack is the right-hand side for that part.
// The second time they have their true values.
type Solver struct {
	e          *kernel.Engine[uint64]
	rows, cols int
	// The slots are the unknowns, the right-hand sides, and what each row without
	// a structural pivot lacks: first those of the dense part.
	substitute, lack kernel.Steps
	coreCols         []int
	core             *dense.LU[uint64]
	coreLock         sync.Mutex
	values           kernel.Scratch[uint64]
}

// NewSolver prepares to solve with m. The minor must be invertible, and not Filled.
func NewSolver(e *kernel.Engine[uint64], m *Matrix[uint64], minor *Minor) *Solver {
	e.Env.Index("the rows and columns of a sparse system", 2*float64(m.Rows())+float64(m.Cols))
	structural := minor.Pivots[:minor.Structural]
	t := &triangle{e: e, m: m, pivots: structural, scales: negatedInverses(e, m, structural)}
	s := &Solver{e: e, rows: m.Rows(), cols: m.Cols}
	var rows, cols []int32
	for _, p := range minor.Pivots[minor.Structural:] {
		rows, cols, s.coreCols = append(rows, p.Row), append(cols, p.Col), append(s.coreCols, int(p.Col))
	}
	s.core = dense.Factor(e, e.Transpose(t.compile(cols, rows).transposed(len(rows))))
	spare, _ := others(minor.Pivots, m.Rows(), m.Cols)
	terms := len(m.Index) + m.Rows()
	steps := kernel.Steps{Start: []int{0}, Source: make([]int32, 0, terms), Factor: make([]uint64, 0, terms)}
	// Each step is scale times the left-hand side of a row less its right-hand side.
	add := func(target, row int32, scale uint64) {
		index, value := m.Row(int(row))
		for k, col := range index {
			if col != target {
				steps.Source, steps.Factor = append(steps.Source, col), append(steps.Factor, e.Mul(scale, value[k]))
			}
		}
		steps.Source, steps.Factor = append(steps.Source, int32(s.cols)+row), append(steps.Factor, e.Neg(scale))
		steps.Target, steps.Start = append(steps.Target, target), append(steps.Start, len(steps.Source))
	}
	for k, p := range structural {
		add(p.Col, p.Row, t.scales[k])
	}
	for n, row := range slices.Concat(rows, spare) {
		add(int32(s.cols+s.rows+n), row, e.Neg(1))
	}
	s.substitute, s.lack = steps.Range(0, len(structural)), steps.Range(len(structural), m.Rows())
	return s
}

// CheckedSolver is NewSolver for a minor that is not trusted.
func CheckedSolver(e *kernel.Engine[uint64], m *Matrix[uint64], minor *Minor) (*Solver, error) {
	if err := checkPivots(m, minor); err != nil {
		return nil, err
	}
	s := NewSolver(e, m, minor)
	if s.core.Rank < len(s.coreCols) {
		return nil, errSingular
	}
	return s, nil
}

// Solve overwrites the rows of x that belong to the minor's columns so that its
// rows of A·x = b hold, and keeps the other rows. It reports whether all of
// A·x = b then holds, which for a largest minor is whether there is a solution.
func (s *Solver) Solve(x, b kernel.Mat[uint64]) bool { return s.SolveWith(&s.values, x, b) }

// SolveWith is Solve in the caller's memory, so that several may run at once.
func (s *Solver) SolveWith(scratch *kernel.Scratch[uint64], x, b kernel.Mat[uint64]) bool {
	solved := true
	for low := 0; low < b.Cols; low += kernel.Lanes {
		high := min(low+kernel.Lanes, b.Cols)
		solved = s.solveBlock(scratch, x.ColRange(low, high), b.ColRange(low, high)) && solved
	}
	return solved
}

func (s *Solver) solveBlock(scratch *kernel.Scratch[uint64], x, b kernel.Mat[uint64]) bool {
	e, core, given := s.e, len(s.coreCols), s.cols+s.rows
	e.Env.Check()
	values := scratch.Mat(e, given+len(s.lack.Target), b.Cols)
	kernel.Copy(values.RowRange(0, s.cols), x)
	kernel.Copy(values.RowRange(s.cols, given), b)
	if core > 0 {
		for _, col := range s.coreCols {
			clear(values.Row(col))
		}
		kernel.Gather(e, values, s.substitute)
		kernel.Gather(e, values, s.lack.Range(0, core))
		unknowns := s.solveCore(values.RowRange(given, given+core))
		for n, col := range s.coreCols {
			copy(values.Row(col), unknowns.Row(n))
		}
	}
	kernel.Gather(e, values, s.substitute)
	kernel.Gather(e, values, s.lack.Range(core, len(s.lack.Target)))
	kernel.Copy(x, values.RowRange(0, s.cols))
	return e.AllZero(values.RowRange(given+core, values.Rows))
}

func (s *Solver) solveCore(b kernel.Mat[uint64]) kernel.Mat[uint64] {
	s.coreLock.Lock()
	defer s.coreLock.Unlock()
	x := s.e.Zeros(b.Rows, b.Cols)
	s.core.Solve(x, b)
	return x
}
