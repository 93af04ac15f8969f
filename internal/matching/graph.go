// Package matching holds the algorithms on graphs, each with what proves its
// answer best: [Maximum] matches in a bipartite graph, [General] in any graph,
// and [Assign] matches rows to columns at the least cost.
package matching

import "slices"

// None marks a vertex with no mate.
const None = -1

// Graph lists the right neighbours of each left vertex.
type Graph struct {
	Rights int
	Start  []int32 // the neighbours of u are Next[Start[u]:Start[u+1]]
	Next   []int32
}

// NewGraph returns the graph with an edge from left[k] to right[k] for each k.
// It may keep right.
func NewGraph(lefts, rights int, left, right []int32) Graph {
	g := Graph{Rights: rights, Start: make([]int32, lefts+1), Next: right}
	for _, u := range left {
		g.Start[u+1]++
	}
	for u := range lefts {
		g.Start[u+1] += g.Start[u]
	}
	if slices.IsSorted(left) {
		return g
	}
	next := slices.Clone(g.Start)
	g.Next = make([]int32, len(left))
	for k, u := range left {
		g.Next[next[u]] = right[k]
		next[u]++
	}
	return g
}

// Lefts returns the number of left vertices.
func (g Graph) Lefts() int { return len(g.Start) - 1 }

// Neighbours returns the right neighbours of u.
func (g Graph) Neighbours(u int32) []int32 { return g.Next[g.Start[u]:g.Start[u+1]] }

// Matching is a matching with the graph it lies in, seen from both sides.
type Matching struct {
	Size              int
	OfLeft, OfRight   []int32 // the mate of each vertex, or None
	Forward, Backward Graph
}

// Mirror returns the same matching with left and right exchanged.
func (m Matching) Mirror() Matching {
	return Matching{Size: m.Size, OfLeft: m.OfRight, OfRight: m.OfLeft, Forward: m.Backward, Backward: m.Forward}
}

// Deficient returns the vertices that alternating paths reach from unmatched
// left vertices. For a maximum matching, the left ones are the smallest set
// that most outnumbers its neighbours, and the right ones are those neighbours.
func (m Matching) Deficient() (left, right []bool) {
	left, right = make([]bool, len(m.OfLeft)), make([]bool, len(m.OfRight))
	var queue []int32
	for u, mate := range m.OfLeft {
		if mate == None {
			queue = append(queue, int32(u))
		}
	}
	for head := 0; head < len(queue); head++ {
		u := queue[head]
		left[u] = true
		for _, v := range m.Forward.Neighbours(u) {
			if !right[v] {
				right[v] = true
				queue = append(queue, m.OfRight[v])
			}
		}
	}
	return left, right
}
