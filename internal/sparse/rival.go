package sparse

import "github.com/edmonds/edmonds/internal/kernel"

// rivalFrom is the cost of Markowitz's elimination, in nanoseconds for each entry,
// from which structural pivots are weighed against it. Tests force it to extremes.
var rivalFrom = 400.0

// rival watches Markowitz's elimination, whose cost cannot be known in advance.
// Once that has spent half of what structural pivots would need in all, they take
// over. So the choice is never far worse than the better of the two.
type rival struct {
	e           *kernel.Engine[uint64]
	m           *Matrix[uint64]
	spent, cost float64
	schur       *schur
}

// newRival returns nil unless the elements are words.
//
//go:noinline
func newRival(engine, m any) any {
	if e, ok := engine.(*kernel.Engine[uint64]); ok && e.Word() {
		return &rival{e: e, m: m.(*Matrix[uint64])}
	}
	return nil
}

// wins is told the fill of the next pivot, or that a dense elimination of the
// given shape comes next, and reports whether to take over.
func (r *rival) wins(fill int, dense bool, rows, cols int) bool {
	const perEntry = 12 // nanoseconds
	next := perEntry * float64(fill)
	if dense {
		short, long := float64(min(rows, cols)), float64(max(rows, cols))
		next = r.e.Cost(short*short*(long-short/3)/4) + 4*short*long
	}
	if r.spent += next; r.spent < rivalFrom*float64(len(r.m.Index)+2000) {
		return false
	}
	if r.schur == nil {
		if !r.e.Env.Allows(2 * planBytes(r.m)) {
			return false
		}
		r.schur = plan(r.e, r.m)
		// The dense part is factored once more for solving.
		r.cost = 2 * r.schur.glance(Goal{})
	}
	if dense {
		return next >= r.cost
	}
	return r.spent >= r.cost/2
}

func (r *rival) finish() standIn[uint64] {
	return &peeled{e: r.e, m: r.m, minor: r.schur.finish(Goal{})}
}

// peeled is a largest minor from structural pivots.
type peeled struct {
	e      *kernel.Engine[uint64]
	m      *Matrix[uint64]
	minor  *Minor
	solver *Solver
}

func (p *peeled) pivots() []Pivot { return p.minor.Pivots }

func (p *peeled) solve(x, b kernel.Mat[uint64]) bool {
	if p.solver == nil {
		p.solver = NewSolver(p.e, p.m, p.minor)
	}
	return p.solver.Solve(x, b)
}

// kernel returns a basis of the kernel, as rows.
func (p *peeled) kernel() *Matrix[uint64] {
	e, basis := p.e, New[uint64](p.m.Cols)
	_, free := others(p.minor.Pivots, p.m.Rows(), p.m.Cols)
	width := min(kernel.Lanes, len(free))
	x, zero := e.Zeros(p.m.Cols, width), e.Zeros(p.m.Rows(), width)
	for ; len(free) > 0; free = free[min(width, len(free)):] {
		block := free[:min(width, len(free))]
		clear(x.Data)
		for lane, col := range block {
			x.Set(int(col), lane, 1)
		}
		p.solve(x, zero)
		vectors := FromDense(e, e.Transpose(x))
		e.Env.Reserve("a sparse kernel", Bytes(e, len(basis.Index)+len(vectors.Index)))
		for lane := range block {
			basis.AppendRow(vectors.Row(lane))
		}
	}
	return basis
}
