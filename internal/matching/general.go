package matching

import (
	"slices"

	"github.com/edmonds/edmonds/internal/work"
)

// Pairing is a maximum matching of a graph that need not be bipartite.
type Pairing struct {
	Size int     // the number of pairs
	Mate []int32 // of each vertex, or None
	// Barrier is a Tutte–Berge set, for which [TutteBerge] returns Size. It
	// consists of the neighbours of Avoidable outside Avoidable.
	Barrier []int32
	// Avoidable lists the vertices that some maximum matching leaves unmatched.
	Avoidable []int32
}

// General returns a maximum matching of the graph on n vertices with an edge
// between from[k] and to[k] for each k. Loops and repeated edges do no harm.
// It takes linear memory, and O(n·edges·log n) time at worst.
func General(env *work.Env, n int, from, to []int32) Pairing {
	env.Index("twice the number of edges", 2*float64(len(from)))
	env.Reserve("a matching", 16*float64(len(from))+80*float64(n))
	g, original, place := renumbered(env, undirected(env, n, from, to))
	s := newBlossoms(env, g, greedy(env, g))
	s.run()
	p := Pairing{Mate: unmatched(n)}
	for v := range int32(n) {
		if mate := s.mate[place[v]]; mate != None {
			p.Mate[v] = original[mate]
		}
		if p.Mate[v] > v {
			p.Size++
		}
		switch s.label[place[v]] & parity {
		case odd:
			p.Barrier = append(p.Barrier, v)
		case even:
			p.Avoidable = append(p.Avoidable, v)
		}
	}
	return p
}

// TutteBerge returns the most pairs that a set of distinct vertices allows. Without
// the set the graph falls into components. Each one of odd size has a vertex
// that is unmatched or has its mate in the set, so at least as many vertices
// stay unmatched as those components outnumber the set.
func TutteBerge(env *work.Env, n int, from, to, barrier []int32) int {
	env.Reserve("the components of a graph", 5*float64(n))
	removed := make([]bool, n)
	for _, v := range barrier {
		removed[v] = true
	}
	parent := slices.Repeat([]int32{-1}, n) // at a root, minus the size of its component
	root := func(v int32) int32 {
		for parent[v] >= 0 {
			v = parent[v]
		}
		return v
	}
	for k := range from {
		if k%checkEvery == 0 {
			env.Check()
		}
		if removed[from[k]] || removed[to[k]] {
			continue
		}
		large, small := root(from[k]), root(to[k])
		if large == small {
			continue
		}
		if parent[large] > parent[small] {
			large, small = small, large
		}
		parent[large] += parent[small]
		parent[small] = large
	}
	oddComponents := 0
	for v, size := range parent {
		if size < 0 && size%2 != 0 && !removed[v] {
			oddComponents++
		}
	}
	return (n - oddComponents + len(barrier)) / 2
}

// checkEvery is the number of cheap steps between two looks at the context.
const checkEvery = 1 << 14

// undirected lists each edge at both of its ends, and drops loops.
func undirected(env *work.Env, n int, from, to []int32) Graph {
	end := make([]int32, n+1)
	for k, u := range from {
		if v := to[k]; u != v {
			end[u]++
			end[v]++
		}
	}
	for v := range n {
		end[v+1] += end[v]
	}
	// Filling each list from its end leaves end[v] at its start.
	next := make([]int32, end[n])
	for k, u := range slices.Backward(from) {
		if k%checkEvery == 0 {
			env.Check()
		}
		if v := to[k]; u != v {
			end[u]--
			end[v]--
			next[end[u]], next[end[v]] = v, u
		}
	}
	return Graph{Rights: n, Start: end, Next: next}
}

// renumbered returns g with its vertices in breadth-first order, so that neighbours in a
// mesh or a band are near in memory. Vertex v moves to place[v], and original undoes that.
func renumbered(env *work.Env, g Graph) (_ Graph, original, place []int32) {
	n := g.Lefts()
	original, place = make([]int32, 0, n), unmatched(n)
	h := Graph{Rights: n, Start: make([]int32, 1, n+1), Next: make([]int32, 0, len(g.Next))}
	reach := func(v int32) int32 {
		if place[v] == None {
			place[v], original = int32(len(original)), append(original, v)
		}
		return place[v]
	}
	var root int32
	for k := range n {
		if k%checkEvery == 0 {
			env.Check()
		}
		for ; k == len(original); root++ {
			reach(root)
		}
		for _, w := range g.Neighbours(original[k]) {
			h.Next = append(h.Next, reach(w))
		}
		h.Start = append(h.Start, int32(len(h.Next)))
	}
	return h, original, place
}

// greedy returns the mates in a maximal matching, by the rule of Karp and
// Sipser: a vertex with one neighbour left takes it, which is never a mistake.
// When there is none, the next vertex takes its neighbour of least degree.
func greedy(env *work.Env, g Graph) []int32 {
	n := int32(g.Lefts())
	mate := slices.Repeat([]int32{None}, int(n))
	degree := make([]int32, n) // the edges to unmatched vertices, and 0 once matched
	var forced []int32
	for v := range n {
		if degree[v] = g.Start[v+1] - g.Start[v]; degree[v] == 1 {
			forced = append(forced, v)
		}
	}
	leave := func(v int32) {
		for _, w := range g.Neighbours(v) {
			if degree[w] == 2 {
				forced = append(forced, w)
			}
			degree[w] = max(degree[w]-1, 0)
		}
	}
	for next, step := int32(0), 0; next < n; step++ {
		if step%checkEvery == 0 {
			env.Check()
		}
		v := next
		if len(forced) > 0 {
			v, forced = forced[0], forced[1:]
		} else {
			next++
		}
		if degree[v] == 0 {
			continue
		}
		best, least := int32(None), int32(unreachable)
		for _, w := range g.Neighbours(v) {
			if degree[w] > 0 && degree[w] < least {
				best, least = w, degree[w]
			}
		}
		mate[v], mate[best] = best, v
		degree[v], degree[best] = 0, 0
		leave(v)
		leave(best)
	}
	return mate
}
