package matching

import (
	"context"
	"fmt"

	"github.com/edmonds/edmonds/internal/describe"
	engine "github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/work"
)

// Unmatched is the mate of a vertex that has none.
const Unmatched = -1

// Matching is a largest set of edges that share no vertex, with its proof.
// [VerifyMaximum] trusts nothing in it.
type Matching struct {
	// Size is the number of edges, so twice as many vertices are matched.
	Size int
	// Mate has, for each vertex, the other end of its edge, or [Unmatched].
	Mate []int
	// Barrier is a Tutte–Berge set, ascending. Without these vertices the graph
	// falls into components. One of odd size cannot be matched within itself, and
	// each vertex of the barrier can help only one. The odd components outnumber
	// the barrier by exactly the number of unmatched vertices.
	Barrier []int
}

// Edges returns the edges of the matching in order, each with its lesser end first.
func (m *Matching) Edges() (edges [][2]int) {
	for v, mate := range m.Mate {
		if v < mate {
			edges = append(edges, [2]int{v, mate})
		}
	}
	return edges
}

// String describes the matching in two lines.
func (m *Matching) String() string {
	if m == nil {
		return describe.Nil
	}
	edges, barrier := describe.List(m.Edges()), describe.List(m.Barrier)
	return fmt.Sprintf("%d of %d vertices matched: %s\nbarrier: %s", 2*m.Size, len(m.Mate), edges, barrier)
}

// Maximum returns a maximum matching of the graph whose vertices are 0 to n − 1.
// An edge may be given in either direction or in both, and loops are ignored.
// The barrier is that of Gallai and Edmonds: the vertices that every maximum
// matching covers, but that have a neighbour that some maximum matching misses.
//
// For m edges it takes O(n + m) memory and O(n·m·log n) time at worst. Most graphs
// take a few passes over their edges.
func Maximum(ctx context.Context, n int, edges [][2]int, opts *Options) (_ *Matching, err error) {
	defer work.Catch("matching", &err)
	env := opts.env(ctx)
	from, to, err := endsOf(env, n, edges)
	if err != nil {
		return nil, err
	}
	found := engine.General(env, n, from, to)
	return &Matching{Size: found.Size, Mate: convert[int](found.Mate), Barrier: convert[int](found.Barrier)}, nil
}

// VerifyMaximum returns nil if m is a matching of the graph, and its barrier
// shows that none is larger. A refusal matches [ErrCertificate]. It takes two
// passes over the edges.
func VerifyMaximum(n int, edges [][2]int, m *Matching) error {
	return VerifyMaximumContext(context.Background(), n, edges, m, nil)
}

// VerifyMaximumContext is [VerifyMaximum] with a context and limits.
func VerifyMaximumContext(ctx context.Context, n int, edges [][2]int, m *Matching, opts *Options) (err error) {
	defer work.Catch("matching", &err)
	env := opts.env(ctx)
	from, to, err := endsOf(env, n, edges)
	switch {
	case err != nil:
		return err
	case m == nil:
		return errNoResult
	case len(m.Mate) != n:
		return refusal("the matching is for %d vertices, and the graph has %d", len(m.Mate), n)
	}
	if err := m.checkMates(edges); err != nil {
		return err
	}
	if _, err := asSet(m.Barrier, n, "the vertices of the barrier"); err != nil {
		return err
	}
	if most := engine.TutteBerge(env, n, from, to, convert[int32](m.Barrier)); most != m.Size {
		return refusal("the barrier allows %d edges, not %d", most, m.Size)
	}
	return nil
}

// checkMates requires Size edges whose ends are each other's mates, and no other mates.
func (m *Matching) checkMates(edges [][2]int) error {
	covered, count := make([]bool, len(m.Mate)), 0
	for _, edge := range edges {
		if u, v := edge[0], edge[1]; m.Mate[u] == v && m.Mate[v] == u && u != v && !covered[u] {
			covered[u], covered[v] = true, true
			count++
		}
	}
	for v, mate := range m.Mate {
		if mate != Unmatched && !covered[v] {
			return refusal("vertex %d has the mate %d, but they are not the two ends of a matched edge", v, mate)
		}
	}
	if count != m.Size {
		return refusal("the matching has %d edges, not %d", count, m.Size)
	}
	return nil
}

// endsOf checks a graph, and returns the ends of its edges.
func endsOf(env *work.Env, n int, edges [][2]int) (from, to []int32, err error) {
	if n < 0 {
		return nil, nil, failure(ErrShape, "a graph cannot have %d vertices", n)
	}
	env.Index("the number of vertices", float64(n)+1)
	env.Reserve("the edges", 8*float64(len(edges)))
	from, to = make([]int32, len(edges)), make([]int32, len(edges))
	for k, edge := range edges {
		if min(edge[0], edge[1]) < 0 || max(edge[0], edge[1]) >= n {
			return nil, nil, failure(ErrShape, "edge %d is %v, and the vertices are 0 to %d", k, edge, n-1)
		}
		from[k], to[k] = int32(edge[0]), int32(edge[1])
	}
	return from, to, nil
}

func convert[To, From int | int32](numbers []From) []To {
	converted := make([]To, len(numbers))
	for k, number := range numbers {
		converted[k] = To(number)
	}
	return converted
}
