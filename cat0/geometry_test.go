package cat0_test

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/cat0"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

const tolerance = 1e-9

var background = context.Background()

type (
	point    = *cat0.Point[uint64]
	pair     = cat0.Pair[uint64]
	subspace = *matrix.Subspace[uint64]
)

func prime(p uint64) field.Field[uint64] { return testutil.Must(field.NewPrime(p)) }

// drawer makes random geometry. Small fields put chains in special position.
type drawer struct{ *planted.Source[uint64] }

func newDrawer(t *rapid.T) drawer {
	p := rapid.SampledFrom([]uint64{2, 2, 3, 65521}).Draw(t, "prime")
	return drawer{planted.New(prime(p), rapid.Uint64().Draw(t, "seed"))}
}

func (d drawer) point(n int) point {
	coordinates := make([]float64, n)
	for i := range coordinates {
		if coordinates[i] = d.Float64(); d.IntN(3) == 0 {
			coordinates[i] = float64(d.IntN(3)) / 2 // ties, and the boundary
		}
	}
	return testutil.Must(cat0.NewPoint(d.Invertible(n), coordinates))
}

func (d drawer) pair(rows, cols int) pair { return pair{X: d.point(rows), Y: d.point(cols)} }

func (d drawer) form() (a *matrix.Dense[uint64], rows, cols int) {
	rows, cols = 1+d.IntN(4), 1+d.IntN(4)
	return d.OfRank(rows, cols, d.IntN(min(rows, cols)+1)), rows, cols
}

// rankOn is the paper's R.
func rankOn(a *matrix.Dense[uint64]) func(x, y subspace) float64 {
	return func(x, y subspace) float64 { return float64(x.Basis().Mul(a).Mul(y.Basis().Transpose()).Rank()) }
}

func vertex(u subspace) point { return testutil.Must(cat0.Combine([]subspace{u}, []float64{1})) }

func square(x float64) float64 { return x * x }

func TestTrianglesAreThin(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		d := newDrawer(t)
		n, s := d.IntN(7), d.Float64()
		x, from, to := d.point(n), d.point(n), d.point(n)
		middle, length := from.Geodesic(to, s), from.Distance(to)
		if math.Abs(from.Distance(middle)-s*length)+math.Abs(middle.Distance(to)-(1-s)*length)+math.Abs(to.Distance(from)-length) > tolerance {
			t.Fatalf("the path of length %v is no geodesic", length)
		}
		if gap := middle.Distance(to.Geodesic(from, 1-s)); gap > tolerance {
			t.Fatalf("the way back misses by %v", gap)
		}
		plane := (1-s)*square(x.Distance(from)) + s*square(x.Distance(to)) - s*(1-s)*square(length)
		if got := square(x.Distance(middle)); got > plane+tolerance {
			t.Fatalf("inequality 2.1 fails: %v > %v", got, plane)
		}
	})
}

func TestDistanceOfVertices(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		d := newDrawer(t)
		u, v := d.Dense(d.IntN(6), 5).RowSpace(), d.Dense(d.IntN(6), 5).RowSpace()
		want := math.Sqrt(float64(u.Sum(v).Dim() - u.Intersect(v).Dim()))
		if got := vertex(u).Distance(vertex(v)); math.Abs(got-want) > tolerance {
			t.Fatalf("distance %v, want %v", got, want)
		}
		chain, _ := vertex(u).Geodesic(vertex(v), 0.5).Support()
		if !chain[0].Equal(u.Intersect(v)) || !chain[len(chain)-1].Equal(u.Sum(v)) || len(chain) > 2 {
			t.Fatalf("the midpoint has the support %v", chain)
		}
	})
}

func TestFrameHoldsBothChains(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		d := newDrawer(t)
		n := d.IntN(7)
		p := d.point(n)
		first, weights := p.Support()
		second, _ := d.point(n).Support()
		if gap := testutil.Must(cat0.Combine(first, weights)).Distance(p); gap > tolerance {
			t.Fatalf("Combine is %v away from undoing Support", gap)
		}
		basis := testutil.Must(cat0.Frame(first, second))
		if basis.Rank() != n {
			t.Fatalf("the frame is no basis:\n%v", basis)
		}
		for _, u := range append(first, second...) {
			inside := 0
			for i := range n {
				if u.Contains(basis.Slice(i, i+1, 0, n).RowSpace()) {
					inside++
				}
			}
			if inside != u.Dim() {
				t.Fatalf("%v has %d vectors of the frame", u, inside)
			}
		}
	})
}

func TestLovaszExtensionIsConvex(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		d := newDrawer(t)
		a, rows, cols := d.form()
		p, q, s := d.pair(rows, cols), d.pair(rows, cols), d.Float64()
		f := func(x, y subspace) float64 { return 3*rankOn(a)(x, y) - float64(x.Dim()+y.Dim()) }
		if got, chord := p.Geodesic(q, s).Lovasz(f), (1-s)*p.Lovasz(f)+s*q.Lovasz(f); got > chord+tolerance {
			t.Fatalf("on pairs, %v is above the chord at %v", got, chord)
		}
		g := func(x subspace) float64 { return math.Sqrt(float64(x.Basis().Mul(a).Rank())) }
		if got, chord := p.X.Geodesic(q.X, s).Lovasz(g), (1-s)*p.X.Lovasz(g)+s*q.X.Lovasz(g); got > chord+tolerance {
			t.Fatalf("on points, %v is above the chord at %v", got, chord)
		}
	})
}

func TestLovaszExtensionOfSupermodularFunctionIsNotConvex(t *testing.T) {
	f := prime(2)
	middle := vertex(matrix.CoordinateSubspace(f, 2, 0)).Geodesic(vertex(matrix.CoordinateSubspace(f, 2, 1)), 0.5)
	if got := middle.Lovasz(func(u subspace) float64 { return square(float64(u.Dim())) }); got != 2 {
		t.Errorf("got %v between two values of 1, want 2", got)
	}
}

// checkResolvent compares the resolvent with points of other frames, near and
// far. The objective is strongly convex, so it must win by a margin.
func checkResolvent(t *rapid.T, d drawer, rows, cols int, resolvent cat0.Resolvent[pair], f func(pair) float64) {
	start, step := d.pair(rows, cols), math.Exp(5*d.Float64()-4)
	objective := func(p pair) float64 { return f(p) + square(p.Distance(start))/(2*step) }
	best := testutil.Must(resolvent(background, start, step))
	least := objective(best)
	for range 6 {
		far := d.pair(rows, cols)
		for _, rival := range []pair{far, best.Geodesic(far, 0.2), best.Geodesic(far, 0.001), best.Geodesic(start, d.Float64())} {
			if got, margin := objective(rival), square(best.Distance(rival))/(2*step); got < least+margin-tolerance {
				t.Fatalf("a rival has %v, against %v and a margin of %v", got, least, margin)
			}
		}
	}
}

func TestRankResolventIsBest(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		d := newDrawer(t)
		a, rows, cols := d.form()
		weight := 3 * d.Float64()
		checkResolvent(t, d, rows, cols, cat0.RankResolvent(a, weight), func(p pair) float64 { return weight * p.Lovasz(rankOn(a)) })
	})
}

// This pins the sign of the step in the second lattice.
func TestDimensionResolventIsBest(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		d := newDrawer(t)
		rows, cols, perturbation := d.IntN(5), d.IntN(5), 2*d.Float64()
		least := pair{X: vertex(matrix.CoordinateSubspace(d.Field, rows)), Y: vertex(matrix.FullSubspace(d.Field, cols))}
		checkResolvent(t, d, rows, cols, cat0.DimensionResolvent[uint64](perturbation), func(p pair) float64 {
			return p.Lovasz(func(x, y subspace) float64 { return -float64(x.Dim() + y.Dim()) }) + perturbation*square(p.Distance(least))
		})
	})
}

// line is the simplest Hadamard space.
type line float64

func (x line) Distance(y line) float64         { return math.Abs(float64(x - y)) }
func (x line) Geodesic(y line, t float64) line { return x + line(t)*(y-x) }

func TestMeanAndMedian(t *testing.T) {
	for want, resolvent := range map[line]func(line, float64) cat0.Resolvent[line]{
		2: cat0.DistanceResolvent[line], 5: cat0.SquaredDistanceResolvent[line],
	} {
		var terms []cat0.Resolvent[line]
		for _, anchor := range []line{0, 1, 18, 2, 4} {
			terms = append(terms, resolvent(anchor, 1))
		}
		got, sweeps, err := cat0.Minimize(background, -7, terms, cat0.Harmonic(1), 5000, nil)
		if err != nil || sweeps != 5000 || got.Distance(want) > 0.01 {
			t.Errorf("got %v after %d sweeps with error %v, want %v", got, sweeps, err, want)
		}
	}
}
