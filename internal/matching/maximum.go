package matching

import (
	"math"
	"slices"

	"github.com/edmonds/edmonds/internal/work"
)

const unreachable = math.MaxInt32

// pushRounds gives the rounds of pushing allowed for n vertices. Tests force
// it to extremes.
var pushRounds = func(n int) int { return 16 + int(math.Sqrt(float64(n))) }

// Maximum returns a maximum matching of the graph with an edge from left[k] to
// right[k] for each k, in O(edges·√vertices) time and linear memory.
//
// Push-relabel with global relabelling does the work, as it is the fastest
// method in practice. Its worst case is a factor √vertices slower than that of
// Hopcroft and Karp, who therefore take over if it runs long.
func Maximum(env *work.Env, lefts, rights int, left, right []int32) Matching {
	env.Reserve("a matching", 8*float64(len(left))+40*float64(lefts+rights))
	m := Matching{OfLeft: slices.Repeat([]int32{None}, lefts), OfRight: slices.Repeat([]int32{None}, rights)}
	env.Ranges(2, 1, 5*float64(len(left)), func(side, _ int) {
		if side == 0 {
			m.Forward = NewGraph(lefts, rights, left, right)
		} else {
			m.Backward = NewGraph(rights, lefts, right, left)
		}
	})
	s := &solver{Matching: m, env: env, distance: make([]int32, rights)}
	active := make([]int32, lefts)
	for u := range active {
		active[u] = int32(u)
	}
	for round := pushRounds(lefts + rights); round > 0 && len(active) > 0; round-- {
		if active = s.push(active); len(active) > 0 {
			s.relabel()
		}
	}
	for len(active) > 0 && s.augment(active) {
		active = slices.DeleteFunc(active, func(u int32) bool { return s.OfLeft[u] != None })
	}
	return s.Matching
}

type solver struct {
	Matching
	env *work.Env
	// distance bounds from below, for each right vertex, the matched edges on
	// an alternating path from it to an unmatched right vertex.
	distance []int32
	queue    []int32
}

// push lets each unmatched left vertex take its nearest neighbour, evicting
// that one's mate, until it has scanned about as many edges as relabel does.
// It returns the left vertices that may still be matched.
func (s *solver) push(active []int32) []int32 {
	budget, limit := len(s.Forward.Next)+len(s.OfLeft), int32(len(s.OfRight))
	for len(active) > 0 && budget > 0 {
		evicted := active[:0]
		for n, u := range active {
			if n&0xffff == 0 {
				s.env.Check()
			}
			neighbours := s.Forward.Neighbours(u)
			budget -= 1 + len(neighbours)
			best, nearest, second := int32(None), int32(unreachable), int32(unreachable)
			for _, v := range neighbours {
				distance := s.distance[v]
				if distance < nearest {
					best = v
				}
				nearest, second = min(nearest, distance), min(second, max(nearest, distance))
			}
			if nearest >= limit {
				continue
			}
			if mate := s.OfRight[best]; mate != None {
				s.OfLeft[mate] = None
				evicted = append(evicted, mate)
			} else {
				s.Size++
			}
			s.OfLeft[u], s.OfRight[best] = best, u
			s.distance[best] = min(second, unreachable-1) + 1
		}
		active = evicted
	}
	return active
}

// relabel makes the distances exact by a breadth-first search.
func (s *solver) relabel() {
	queue := s.queue[:0]
	for v, mate := range s.OfRight {
		if s.distance[v] = unreachable; mate == None {
			s.distance[v] = 0
			queue = append(queue, int32(v))
		}
	}
	seen := make([]uint64, len(s.OfLeft)/64+1) // small enough to stay in cache
	for head := 0; head < len(queue); head++ {
		if head&0xffff == 0 {
			s.env.Check()
		}
		v := queue[head]
		for _, u := range s.Backward.Neighbours(v) {
			if seen[u/64]>>(u%64)&1 != 0 {
				continue
			}
			seen[u/64] |= 1 << (u % 64)
			if mate := s.OfLeft[u]; mate != None {
				s.distance[mate] = s.distance[v] + 1
				queue = append(queue, mate)
			}
		}
	}
	s.queue = queue
}

// augment is one phase of Hopcroft and Karp: it follows exact distances down
// along disjoint paths, and reports whether it found any.
func (s *solver) augment(active []int32) bool {
	s.relabel()
	type step struct{ u, edge int32 }
	before := s.Size
	var path []step
	for _, root := range active {
		s.env.Check()
		level := int32(unreachable)
		for _, v := range s.Forward.Neighbours(root) {
			level = min(level, s.distance[v])
		}
		for path = append(path[:0], step{root, s.Forward.Start[root] - 1}); level != unreachable && len(path) > 0; {
			top := &path[len(path)-1]
			if top.edge++; top.edge == s.Forward.Start[top.u+1] {
				path = path[:len(path)-1]
				continue
			}
			v := s.Forward.Next[top.edge]
			if s.distance[v] != level-int32(len(path)-1) {
				continue
			}
			s.distance[v] = unreachable
			if mate := s.OfRight[v]; mate != None {
				path = append(path, step{mate, s.Forward.Start[mate] - 1})
				continue
			}
			for _, taken := range path {
				v := s.Forward.Next[taken.edge]
				s.OfLeft[taken.u], s.OfRight[v] = v, taken.u
			}
			s.Size++
			break
		}
	}
	return s.Size > before
}
