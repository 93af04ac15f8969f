package matching

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// largestMatchings returns the size of a maximum matching within each set of vertices.
func largestMatchings(n int, from, to []int32) []int {
	adjacent := make([]uint, n)
	for k, u := range from {
		adjacent[u] |= 1 << to[k]
		adjacent[to[k]] |= 1 << u
	}
	best := make([]int, 1<<n)
	for set := uint(1); set < 1<<n; set++ {
		rest := set & (set - 1)
		best[set] = best[rest]
		for others := adjacent[bits.TrailingZeros(set)] & rest; others != 0; others &= others - 1 {
			best[set] = max(best[set], 1+best[rest&^(others&-others)])
		}
	}
	return best
}

func randomEdges(random *rand.Rand, n, count int) (from, to []int32) {
	for range count {
		from, to = append(from, random.Int32N(int32(n))), append(to, random.Int32N(int32(n)))
	}
	return from, to
}

func TestGeneralAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		n := 1 + random.IntN(10)
		from, to := randomEdges(random, n, random.IntN(2*n))
		best, all := largestMatchings(n, from, to), 1<<n-1
		var avoidable []int32
		for v := range int32(n) {
			if best[all&^(1<<v)] == best[all] {
				avoidable = append(avoidable, v)
			}
		}
		p := General(nil, n, from, to)
		bound := TutteBerge(nil, n, from, to, p.Barrier)
		if p.Size != best[all] || bound != p.Size || !slices.Equal(p.Avoidable, avoidable) {
			t.Fatalf("%v %v: got %+v, want %d pairs and %v avoidable", from, to, p, best[all], avoidable)
		}
	}
}

// The greedy start leaves little to do, so this starts from no matching.
func TestBlossomsAloneMeetTheBound(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 1500 {
		n := 1 + random.IntN(200)
		from, to := randomEdges(random, n, random.IntN(3*n))
		g := undirected(nil, n, from, to)
		s := newBlossoms(nil, g, unmatched(n))
		s.run()
		var barrier []int32
		matched := 0
		for v, mate := range s.mate {
			if s.label[v] == odd {
				barrier = append(barrier, int32(v))
			}
			if mate == None {
				continue
			}
			if matched++; s.mate[mate] != int32(v) || !slices.Contains(g.Neighbours(mate), int32(v)) {
				t.Fatalf("%v %v: %d and %d are no pair", from, to, v, mate)
			}
		}
		if bound := TutteBerge(nil, n, from, to, barrier); matched != 2*bound {
			t.Fatalf("%v %v: %d vertices matched, and the bound is %d pairs", from, to, matched, bound)
		}
	}
}
