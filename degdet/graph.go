package degdet

import (
	"container/heap"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/matching"
)

// isGraph reports whether each coefficient is one entry, or a pair at (i, j)
// and (j, i). Every leading matrix of such a space has the same form, and so
// its smallest shrunk subspace is spanned by unit vectors: S and T never change.
func isGraph[E any](s *linalg.Space[E]) bool {
	return s.Pattern() != linalg.GeneralPattern
}

// entry is the place of a nonzero in a coefficient.
type entry struct{ variable, row int32 }

// graph is a space in fixed bases, of which only the places of the nonzeros
// count. Deg-Det on it solves the paper's problem (D_A) for one apartment, and
// is the Hungarian method.
type graph struct{ columns [][]entry }

func newGraph[E any](e *kernel.Engine[E], s *linalg.Space[E]) graph {
	g := graph{make([][]entry, s.Cols)}
	for term := range s.Terms(e) {
		g.columns[term.Col] = append(g.columns[term.Col], entry{int32(term.Var), int32(term.Row)})
	}
	return g
}

func (g graph) descend(r *run, d *dual) error {
	n := len(g.columns)
	paths := newPaths(n)
	for {
		r.counts.Ranks++
		rows, cols := g.tight(r, d)
		m := matching.Maximum(r.env, n, n, rows, cols)
		if m.Size == n {
			return nil
		}
		r.counts.Steps++
		g.step(r, d, m, paths)
	}
}

// tight returns the places of the leading matrix. It also forgets the entries
// beyond the horizon, which is the truncation of §3.3.
func (g graph) tight(r *run, d *dual) (rows, cols []int32) {
	var excess big.Int
	for col, column := range g.columns {
		r.env.Check()
		g.columns[col] = slices.DeleteFunc(column, func(e entry) bool {
			if d.excess(&excess, e.variable, e.row, int32(col)).Sign() == 0 {
				rows, cols = append(rows, e.row), append(cols, int32(col))
			}
			return d.horizon != nil && excess.CmpAbs(d.horizon) > 0
		})
	}
	return rows, cols
}

// step makes at once all the moves of Deg-Det until the rank of the leading
// matrix rises. The shrunk subspace consists of the columns that alternating
// paths reach from unmatched ones. It grows in the order of their slack, as
// Dijkstra's algorithm finds them.
func (g graph) step(r *run, d *dual, m matching.Matching, p *paths) {
	p.reset()
	var length big.Int
	visit := func(col int32, distance *big.Int) {
		r.env.Check()
		for _, e := range g.columns[col] {
			p.offer(e.row, length.Sub(distance, d.excess(&length, e.variable, e.row, col)))
		}
	}
	var unmatched, reached []int32
	for col, mate := range m.OfRight {
		if mate == matching.None {
			unmatched = append(unmatched, int32(col))
			visit(int32(col), new(big.Int))
		}
	}
	// The graph has a perfect matching, so an unmatched row is in reach.
	row := heap.Pop(p).(int32)
	for ; m.OfLeft[row] != matching.None; row = heap.Pop(p).(int32) {
		reached = append(reached, row)
		visit(m.OfLeft[row], &p.distance[row])
	}
	total, alpha, beta := &p.distance[row], d.potential[rowSide], d.potential[colSide]
	for _, col := range unmatched {
		beta[col].Add(beta[col], total)
	}
	for _, row := range reached {
		col := m.OfLeft[row]
		length.Sub(total, &p.distance[row])
		alpha[row].Sub(alpha[row], &length)
		beta[col].Add(beta[col], &length)
	}
}

// paths is a heap of rows by their distance.
type paths struct {
	distance []big.Int
	queue    []int32
	place    []int // of each row in the queue, or one of the states below
}

const (
	unseen  = -1
	settled = -2
)

func newPaths(n int) *paths { return &paths{distance: make([]big.Int, n), place: make([]int, n)} }

func (p *paths) reset() {
	p.queue = p.queue[:0]
	for row := range p.place {
		p.place[row] = unseen
	}
}

// offer records a path to row, if it is the shortest so far.
func (p *paths) offer(row int32, length *big.Int) {
	switch place := p.place[row]; {
	case place == unseen:
		p.distance[row].Set(length)
		heap.Push(p, row)
	case place != settled && length.Cmp(&p.distance[row]) < 0:
		p.distance[row].Set(length)
		heap.Fix(p, place)
	}
}

func (p *paths) Len() int { return len(p.queue) }

func (p *paths) Less(i, j int) bool { return p.distance[p.queue[i]].Cmp(&p.distance[p.queue[j]]) < 0 }

func (p *paths) Swap(i, j int) {
	p.queue[i], p.queue[j] = p.queue[j], p.queue[i]
	p.place[p.queue[i]], p.place[p.queue[j]] = i, j
}

func (p *paths) Push(row any) {
	p.place[row.(int32)] = len(p.queue)
	p.queue = append(p.queue, row.(int32))
}

func (p *paths) Pop() any {
	row := p.queue[len(p.queue)-1]
	p.queue, p.place[row] = p.queue[:len(p.queue)-1], settled
	return row
}
