package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func relaxesAsDefined[C int64 | float64](t *testing.T, forbidden C) {
	random := rand.New(rand.NewPCG(1, 2))
	some := func(n int, special ...C) []C {
		numbers := make([]C, n)
		for k := range numbers {
			if numbers[k] = C(random.IntN(41)-20) / 2; random.IntN(2) == 0 && len(special) > 0 {
				numbers[k] = special[random.IntN(len(special))]
			}
		}
		return numbers
	}
	for range 2000 {
		n := random.IntN(40)
		low, costs, offset := random.IntN(n+1), some(n, forbidden), some(1)[0]
		high := low + random.IntN(n-low+1)
		p := Paths[C]{some(n, forbidden, Closed[C]()), some(n), make([]int64, n), forbidden}
		before, want := slices.Clone(p.Distance), forbidden
		got := p.Relax(low, high, costs, 7, offset)
		for k, distance := range before {
			if open := distance > C(-100); !open {
				if p.Distance[k] > C(-100) || p.From[k] != 0 {
					t.Fatalf("the closed column %d was opened", k)
				}
				continue
			}
			var from int64
			if low <= k && k < high {
				if costs[k] != forbidden && costs[k]-p.Price[k]+offset < distance {
					distance, from = costs[k]-p.Price[k]+offset, 7
				}
				want = min(want, distance)
			}
			if p.Distance[k] != distance || p.From[k] != from {
				t.Fatalf("column %d has %v from %d, want %v from %d", k, p.Distance[k], p.From[k], distance, from)
			}
		}
		if got != want {
			t.Fatalf("the least distance is %v, want %v", got, want)
		}
	}
}

func TestRelax(t *testing.T) {
	relaxesAsDefined[int64](t, 1<<62)
	relaxesAsDefined(t, math.Inf(1))
}
