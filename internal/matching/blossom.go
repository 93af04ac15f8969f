package matching

import "github.com/edmonds/edmonds/internal/work"

// This file is Edmonds' blossom algorithm ("Paths, trees, and flowers", 1965).
//
// A matching can grow exactly when some path between two unmatched vertices
// alternates between edges outside and inside it: exchanging the two kinds
// along the path gains a pair. To find such paths, every unmatched vertex grows
// a tree of alternating paths. A vertex is even or odd, as its distance from
// the root is. Only even vertices look at their edges, and they may find:
//
//   - A vertex in no tree. It joins as odd, and its mate as even.
//   - An odd vertex. That is nothing new.
//   - An even vertex of another tree. The two paths to the roots make an
//     augmenting path.
//   - An even vertex of the same tree. That closes a cycle of odd length, a
//     blossom. Going round it one way or the other reaches each of its vertices
//     at an even distance, so all become even. From then on they count as one
//     vertex, the base, which is the nearest to the root.
//
// An augmentation dissolves only its own two trees. The others stay, and take
// over the freed vertices. So no search starts again from nothing, and on most
// graphs a vertex changes trees only a few times.
//
// When nothing is left to look at, every edge from an even vertex stays in its
// blossom or ends at an odd vertex. Without the odd vertices, each blossom is
// therefore a component of odd size, and each tree has one more blossom than it
// has odd vertices. That is the proof of Tutte and Berge.

// The bits of a label.
const (
	unreached = 0
	odd       = 1
	even      = 2
	parity    = odd | even
	queued    = 4
	visited   = 8 // by the current search for a common base
)

type blossoms struct {
	env   *work.Env
	graph Graph
	mate  []int32
	label []uint8 // apart from the nodes, so that it stays in cache
	nodes []node

	// queue is a ring of the even vertices that have edges to look at, and the
	// freed ones that have yet to look for a tree.
	queue        []int32
	head, length int

	trail   []int32
	pending [][2]int32
}

// node is the place of a vertex in the forest.
type node struct {
	root int32
	next int32 // in the list of the tree's vertices, which starts at the root
	base int32 // a vertex of the same blossom that is nearer to its base
	// parent is the vertex from which an odd one was reached.
	parent int32
	// near and across are the ends of the edge that closed the blossom in which
	// an odd vertex became even. Any other vertex has None in across.
	near, across int32
}

func newBlossoms(env *work.Env, g Graph, mate []int32) *blossoms {
	n := len(mate)
	s := &blossoms{env: env, graph: g, mate: mate}
	s.label, s.nodes, s.queue = make([]uint8, n), make([]node, n), make([]int32, n)
	for v := range int32(n) {
		if mate[v] == None {
			s.nodes[v] = node{root: v, next: None, base: v, across: None}
			s.mark(v, even)
		}
	}
	return s
}

// mark gives a vertex a parity, and a place in the queue if it has none.
func (s *blossoms) mark(v int32, kind uint8) {
	if s.label[v]&queued == 0 {
		tail := s.head + s.length
		if tail >= len(s.queue) {
			tail -= len(s.queue)
		}
		s.queue[tail] = v
		s.length++
	}
	s.label[v] = kind | queued
}

func (s *blossoms) run() {
	for step := 0; s.length > 0; step++ {
		if step%checkEvery == 0 {
			s.env.Check()
		}
		v := s.queue[s.head]
		s.length--
		if s.head++; s.head == len(s.queue) {
			s.head = 0
		}
		s.label[v] &^= queued
		switch s.label[v] {
		case even:
			s.scan(v)
		case unreached:
			s.graft(v)
		}
	}
}

// scan looks at the edges of an even vertex.
func (s *blossoms) scan(v int32) {
	for _, w := range s.graph.Neighbours(v) {
		switch s.label[w] & parity {
		case unreached:
			s.grow(v, w)
		case even:
			if s.nodes[v].root != s.nodes[w].root {
				s.augment(v, w)
				return
			}
			if a, b := s.baseOf(v), s.baseOf(w); a != b {
				base := s.commonBase(a, b)
				s.shrink(v, w, base)
				s.shrink(w, v, base)
			}
		}
	}
}

// graft hangs a freed vertex on a tree beside it, if there is one.
func (s *blossoms) graft(v int32) {
	for _, w := range s.graph.Neighbours(v) {
		if s.label[w]&parity == even {
			s.grow(w, v)
			return
		}
	}
}

// grow adds w and its mate to the tree of v.
func (s *blossoms) grow(v, w int32) {
	root, mate := s.nodes[v].root, s.mate[w]
	s.nodes[mate] = node{root: root, next: s.nodes[root].next, base: mate, across: None}
	s.nodes[w] = node{root: root, next: mate, base: w, parent: v, across: None}
	s.nodes[root].next = w
	s.label[w] |= odd
	s.mark(mate, even)
}

// baseOf returns the base of the blossom around v, and halves the way to it.
func (s *blossoms) baseOf(v int32) int32 {
	for s.nodes[v].base != v {
		s.nodes[v].base = s.nodes[s.nodes[v].base].base
		v = s.nodes[v].base
	}
	return v
}

// above returns the next base on the way from a base to its root, or None.
func (s *blossoms) above(base int32) int32 {
	if s.mate[base] == None {
		return None
	}
	return s.baseOf(s.nodes[s.mate[base]].parent)
}

// commonBase returns where the ways from two bases to their root meet. It
// climbs both in turn, so its cost is in proportion to the new blossom.
func (s *blossoms) commonBase(a, b int32) int32 {
	s.trail = s.trail[:0]
	for a == None || s.label[a]&visited == 0 {
		if a != None {
			s.label[a] |= visited
			s.trail = append(s.trail, a)
			a = s.above(a)
		}
		a, b = b, a
	}
	for _, v := range s.trail {
		s.label[v] &^= visited
	}
	return a
}

// shrink merges the way from v up to base into the blossom that the edge from v
// to w closes.
func (s *blossoms) shrink(v, w, base int32) {
	for inner := s.baseOf(v); inner != base; {
		mate, next := s.mate[inner], s.above(inner)
		s.nodes[inner].base, s.nodes[mate].base = base, base
		s.nodes[mate].near, s.nodes[mate].across = v, w
		s.mark(mate, even)
		inner = next
	}
}

// augment matches v with w, mends the paths to their roots, and frees both trees.
func (s *blossoms) augment(v, w int32) {
	s.rematch(v, w)
	s.rematch(w, v)
	for _, end := range [2]int32{v, w} {
		for u := s.nodes[end].root; u != None; u = s.nodes[u].next {
			s.mark(u, unreached)
		}
	}
}

// rematch gives the even vertex v the mate w, and exchanges the edges along its
// path to the root. It is procedure R of Gabow (1976), with its own stack. The
// path from a vertex that a blossom made even leads over the edge that closed
// the blossom. So both ends of that edge are rematched: one stops on coming
// back to the vertex, and the other goes on towards the root.
func (s *blossoms) rematch(v, w int32) {
	s.pending = append(s.pending[:0], [2]int32{v, w})
	for len(s.pending) > 0 {
		last := len(s.pending) - 1
		v, w = s.pending[last][0], s.pending[last][1]
		s.pending = s.pending[:last]
		former := s.mate[v]
		s.mate[v] = w
		switch at := s.nodes[v]; {
		case former == None || s.mate[former] != v:
		case at.across == None:
			parent := s.nodes[former].parent
			s.mate[former] = parent
			s.pending = append(s.pending, [2]int32{parent, former})
		default:
			s.pending = append(s.pending, [2]int32{at.across, at.near}, [2]int32{at.near, at.across})
		}
	}
}
