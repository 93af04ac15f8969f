// Proximal shows the proximal point method twice: on a space that you define,
// and on the space of subspaces, where it finds the noncommutative rank.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/edmonds/edmonds/cat0"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
)

// place is a point on one of several roads that meet at a crossing. There are no
// gradients here, but there are shortest paths, and the method needs no more.
type place struct {
	road string
	km   float64 // from the crossing
}

// Distance and Geodesic make place a cat0.Hadamard.
func (p place) Distance(q place) float64 {
	if p.road == q.road {
		return math.Abs(p.km - q.km)
	}
	return p.km + q.km
}

func (p place) Geodesic(q place, t float64) place {
	if p.road == q.road {
		return place{p.road, p.km + t*(q.km-p.km)}
	}
	left := p.km - t*p.Distance(q)
	if left >= 0 {
		return place{p.road, left}
	}
	return place{q.road, -left}
}

func main() {
	meetingPoint()
	hiddenZeros()
}

// meetingPoint finds the place with the least sum of squared distances to three villages.
func meetingPoint() {
	// Each term of the sum is given by its resolvent: a step that lowers the
	// term without going far. For a distance, that is a walk towards the village.
	var terms []cat0.Resolvent[place]
	for _, village := range []place{{"north", 9}, {"east", 1}, {"west", 2}} {
		terms = append(terms, cat0.SquaredDistanceResolvent(village, 1))
	}
	// A sweep takes one step for each term, and the steps shrink.
	mean, sweeps, err := cat0.Minimize(context.Background(), place{"west", 5}, terms, cat0.Harmonic(0.5), 1000, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("after %d sweeps: meet at km %.1f of the %s road\n", sweeps, mean.km, mean.road)
}

// hiddenZeros finds a block of zeros that a change of bases has hidden.
func hiddenZeros() {
	f, err := field.NewPrime(7)
	if err != nil {
		log.Fatal(err)
	}
	a, err := matio.Parse(`
		x+y,   y,    z
		x+y+z, y+z,  2z
		2x+y,  x+y,  x+z`, f)
	if err != nil {
		log.Fatal(err)
	}
	// The same method walks through weighted chains of subspaces. Its terms reward
	// a large X and Y, and punish each coefficient A for which xᵀ·A·y is not zero.
	result, err := cat0.Solve(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	// A spent budget is not an error, so ask whether the answer is proven.
	if !result.Exact {
		log.Fatalf("the rank is between %d and %d", result.Lower, result.Rank)
	}
	fmt.Println("the rows", result.X)
	fmt.Println("vanish on", result.Y)
	fmt.Printf("so the nc-rank is 3 + 3 - %d - %d = %d\n", result.X.Dim(), result.Y.Dim(), result.Rank)

	// The walk used floating point, but its proof is exact.
	if err := cat0.Verify(a, result); err != nil {
		log.Fatal(err)
	}
	fmt.Println("verified")
}
