package matching

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/testutil"
)

// eachMethod runs a property with push-relabel alone, with Hopcroft–Karp alone,
// and with a handover between them.
func eachMethod(t *testing.T, size int, property func(t *rapid.T, m Matching)) {
	defer func(rounds func(int) int) { pushRounds = rounds }(pushRounds)
	for _, rounds := range []int{0, 1, 1 << 30} {
		pushRounds = func(int) int { return rounds }
		testutil.Check(t, func(t *rapid.T) {
			random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
			lefts, rights := random.IntN(size), 1+random.IntN(size)
			var left, right []int32
			for range random.IntN(4*lefts + 1) {
				left, right = append(left, random.Int32N(int32(lefts))), append(right, random.Int32N(int32(rights)))
			}
			m := Maximum(nil, lefts, rights, left, right)
			matched := 0
			for u, v := range m.OfLeft {
				if v != None {
					if matched++; m.OfRight[v] != int32(u) || !slices.Contains(m.Forward.Neighbours(int32(u)), v) {
						t.Fatalf("%d and %d are not a matched edge", u, v)
					}
				}
			}
			if matched != m.Size {
				t.Fatalf("Size is %d, with %d edges", m.Size, matched)
			}
			property(t, m)
		})
	}
}

func TestAgreesWithHallsTheorem(t *testing.T) {
	eachMethod(t, 11, func(t *rapid.T, m Matching) {
		best, smallest := 0, uint(0)
		for set := range uint(1) << len(m.OfLeft) { // a subset comes before its supersets
			var neighbours uint
			for u := range m.OfLeft {
				for _, v := range m.Forward.Neighbours(int32(u)) {
					neighbours |= set >> u & 1 << v
				}
			}
			if excess := bits.OnesCount(set) - bits.OnesCount(neighbours); excess > best {
				best, smallest = excess, set
			}
		}
		left, _ := m.Deficient()
		for u, in := range left {
			if in != (smallest>>u&1 == 1) || m.Size != len(left)-best {
				t.Fatalf("size %d and set %v, want %d and %b", m.Size, left, len(left)-best, smallest)
			}
		}
	})
}

func TestCoverMeetsLargerMatchings(t *testing.T) {
	eachMethod(t, 600, func(t *rapid.T, m Matching) {
		for _, m := range []Matching{m, m.Mirror()} {
			left, right := m.Deficient()
			cover := 0
			for u, in := range left {
				if !in {
					cover++
				} else if slices.ContainsFunc(m.Forward.Neighbours(int32(u)), func(v int32) bool { return !right[v] }) {
					t.Fatalf("an edge of %d is not covered", u)
				}
			}
			for _, in := range right {
				if in {
					cover++
				}
			}
			if cover != m.Size {
				t.Fatalf("a cover of %d for a matching of %d", cover, m.Size)
			}
		}
	})
}
