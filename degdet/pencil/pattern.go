package pencil

import (
	"container/heap"
	"math"
	"slices"

	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/internal/work"
)

// pattern is a series without its coefficients.
type pattern struct {
	size  [2]int
	at    [2][]int32
	power []int
}

// match returns a maximum matching on the nonzeros of the leading matrix.
func (p pattern) match(env *work.Env) matching.Matching {
	var rows, cols []int32
	for k, power := range p.power {
		if power == 0 {
			rows, cols = append(rows, p.at[rowSide][k]), append(cols, p.at[colSide][k])
		}
	}
	return matching.Maximum(env, p.size[rowSide], p.size[colSide], rows, cols)
}

// advance is a step of the Hungarian method. It returns the least drop, with
// its weights, after which the leading matrix has a larger matching than m. The
// weights add up to m.Size·drop. The drop is 0 if no matching is larger.
//
// The rows that alternating paths do not reach from an unmatched row, and the
// columns that they do, cover the leading matrix. Their weights rise with the
// drop. Dijkstra's algorithm finds the drop at which each column is reached.
func (p pattern) advance(env *work.Env, m matching.Matching) (weights [2][]int, drop int) {
	start := sparse.Offsets(p.at[rowSide], p.size[rowSide])
	byRow, next := make([]int32, len(p.power)), slices.Clone(start)
	for k, row := range p.at[rowSide] {
		byRow[next[row]] = int32(k)
		next[row]++
	}
	reached := slices.Repeat([]int{math.MaxInt}, p.size[colSide])
	var queue arrivals
	leave := func(row int32, time int) {
		env.Check()
		for _, k := range byRow[start[row]:start[row+1]] {
			if col := p.at[colSide][k]; time+p.power[k] < reached[col] {
				reached[col] = time + p.power[k]
				heap.Push(&queue, arrival{col, reached[col]})
			}
		}
	}
	for row, mate := range m.OfLeft {
		if mate == matching.None {
			leave(int32(row), 0)
		}
	}
	for drop == 0 && len(queue) > 0 {
		switch first := heap.Pop(&queue).(arrival); {
		case first.time > reached[first.col]:
		case m.OfRight[first.col] == matching.None:
			drop = first.time
		default:
			leave(m.OfRight[first.col], first.time)
		}
	}
	weights = [2][]int{make([]int, p.size[rowSide]), make([]int, p.size[colSide])}
	for row, col := range m.OfLeft {
		if col != matching.None {
			weights[rowSide][row] = min(reached[col], drop)
			weights[colSide][col] = drop - weights[rowSide][row]
		}
	}
	return weights, drop
}

type arrival struct {
	col  int32
	time int
}

// arrivals is a heap with the earliest first.
type arrivals []arrival

func (q arrivals) Len() int           { return len(q) }
func (q arrivals) Less(i, j int) bool { return q[i].time < q[j].time }
func (q arrivals) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *arrivals) Push(x any)        { *q = append(*q, x.(arrival)) }

func (q *arrivals) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
