package degdet_test

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

type (
	result      = degdet.Result[uint64]
	twoMatching = degdet.TwoMatching[uint64]
)

func expectFault(t *testing.T, name string, err error, text string) {
	t.Helper()
	if !errors.Is(err, degdet.ErrCertificate) || !strings.Contains(err.Error(), text) {
		t.Errorf("%s: got %v, want a fault about %q", name, err, text)
	}
}

func shift(value *big.Int, by int64) { value.Add(value, big.NewInt(by)) }

func TestVerifyRefusesChangedDegrees(t *testing.T) {
	source := planted.New(large, 1)
	a, costs := denseSkew(source, 5, 6), []int64{9, 7, 4, 2, -3, -8}
	for _, c := range []struct {
		name, fault string
		change      func(r *result)
	}{
		{"other degree", "potentials give", func(r *result) { shift(r.Degree, 1) }},
		{"lower bound", "positive degree", func(r *result) { shift(r.Degree, -1); shift(r.Alpha[0], 1) }},
		{"higher bound", "full rank", func(r *result) { shift(r.Degree, 1); shift(r.Beta[0], -1) }},
		{"no S", "positive degree", func(r *result) { r.S = nil }},
		{"no T", "positive degree", func(r *result) { r.T = nil }},
		{"singular S", "full rank", func(r *result) { r.S = r.S.Scale(0) }},
		{"small T", "change of basis", func(r *result) { r.T = matrix.Identity(large, 4) }},
		{"foreign S", "change of basis", func(r *result) { r.S = matrix.Identity(prime(7), 5) }},
		{"unusable S", "change of basis", func(r *result) { r.S = new(matrix.Dense[uint64]) }},
		{"no degree", "missing", func(r *result) { r.Degree = nil }},
		{"short α", "two lists", func(r *result) { r.Alpha = r.Alpha[1:] }},
		{"hole in β", "two lists", func(r *result) { r.Beta[2] = nil }},
		{"zero witness", "full rank", func(r *result) { r.Witness.Values = r.Witness.Values.Scale(0) }},
		{"no witness", "full rank", func(r *result) { r.Witness.Values = nil }},
		{"singular", "has a degree", func(r *result) { r.Singular = true }},
		{"short vertex", "coordinates for", func(r *result) { r.Vertex.Uses = nil }},
		{"small vertex", "add up", func(r *result) { r.Vertex.Uses[0]-- }},
		{"negative use", "uses variable 5", func(r *result) { r.Vertex.Uses[5]-- }},
		{"absent constant", "uses variable -1", func(r *result) { r.Vertex.Constant++ }},
		{"other point", "vertex", func(r *result) { slices.Reverse(r.Vertex.Uses[:4]) }},
		{"no proof", "missing", func(r *result) { r.Vertex.Proof = nil }},
		{"circular proof", "plain degree", func(r *result) { r.Vertex.Proof = r }},
	} {
		r := certified(t, a, costs, &degdet.Options{Vertex: true})
		c.change(r)
		expectFault(t, c.name, degdet.Verify(a, costs, r), c.fault)
	}
	expectFault(t, "nil", degdet.Verify(a, costs, nil), "missing")
	expectFault(t, "other costs", degdet.Verify(a, []int64{9, 7, 4, 2, -3, 8}, certified(t, a, costs, nil)), "variable 5")
}

// The midpoint of a square's two doubled matchings is optimal and integral.
func TestVerifyRefusesAPointThatIsNoVertex(t *testing.T) {
	a, costs := testutil.Must(matrix.Tutte(large, 4, [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}})), make([]int64, 4)
	r := certified(t, a, costs, &degdet.Options{Vertex: true})
	r.Vertex = &degdet.Vertex[uint64]{Uses: []int{1, 1, 1, 1}, Proof: certified(t, a, []int64{27, 9, 3, 1}, nil)}
	expectFault(t, "midpoint", degdet.Verify(a, costs, r), "another point")
}

func TestVerifyRefusesChangedSubspaces(t *testing.T) {
	a, costs := planted.New(large, 2).HiddenBlock(5, 5, 3, 3, 3), []int64{1, 2, 3}
	for _, c := range []struct {
		name, fault string
		change      func(r *result)
	}{
		{"regular", "missing", func(r *result) { r.Singular = false }},
		{"no subspace", "missing", func(r *result) { r.Shrunk = nil }},
		{"unusable subspace", "wrong field", func(r *result) { r.Image = new(matrix.Subspace[uint64]) }},
		{"other length", "are for a 5×6", func(r *result) { r.Shrunk = matrix.FullSubspace(large, 6) }},
		{"large image", "not shrunk", func(r *result) { r.Image = matrix.FullSubspace(large, 5) }},
		{"large subspace", "does not send", func(r *result) { r.Shrunk = matrix.FullSubspace(large, 5) }},
	} {
		r := certified(t, a, costs, &degdet.Options{Vertex: true})
		expect(t, r, 0, false)
		c.change(r)
		expectFault(t, c.name, degdet.Verify(a, costs, r), c.fault)
	}
}

func TestVerifyRefusesChangedTwoMatchings(t *testing.T) {
	// Block 0 has rank one, so the best is the whole cycle, of weight 8.
	a := partitioned(matrix.FromInts(large, [][]int64{{1, 0, 1, 2}, {0, 0, 3, 4}, {1, 1, 2, 0}, {0, 1, 0, 1}}))
	costs := []int64{3, 1, 1, 3}
	diagonal := []degdet.Edge{{Uses: 2}, {Row: 1, Col: 1, Var: 3, Uses: 2}}
	light := []degdet.Edge{{Col: 1, Var: 1, Uses: 2}, {Row: 1, Var: 2, Uses: 2}}
	for _, c := range []struct {
		name, fault string
		change      func(m *twoMatching)
	}{
		{"no bound", "missing", func(m *twoMatching) { m.Bound = nil }},
		{"misplaced edge", "edge 0", func(m *twoMatching) { m.Edges[0].Row = 1 }},
		{"repeated edge", "edge 1", func(m *twoMatching) { m.Edges[1] = m.Edges[0] }},
		{"crowded row", "more than two", func(m *twoMatching) { m.Edges[0].Uses = 2 }},
		{"too few edges", "differ", func(m *twoMatching) { m.Edges, m.Rank = m.Edges[1:], 3 }},
		{"other rank", "differ", func(m *twoMatching) { m.Rank = 3 }},
		{"no weight", "weigh", func(m *twoMatching) { m.Weight = nil }},
		{"too light", "weigh", func(m *twoMatching) { m.Edges, m.Weight = light, big.NewInt(4) }},
		{"too heavy", "weigh", func(m *twoMatching) { m.Edges, m.Weight = diagonal, big.NewInt(12) }},
	} {
		m := certifiedTwoMatching(t, a, costs)
		c.change(m)
		expectFault(t, c.name, degdet.VerifyTwoMatching(a, costs, m), c.fault)
	}
	expectFault(t, "nil", degdet.VerifyTwoMatching(a, costs, nil), "missing")
	bare := certifiedTwoMatching(t, a, costs)
	bare.Bound.Vertex = nil
	expectFault(t, "no vertex", degdet.VerifyTwoMatching(a, costs, bare), "not the vertex")
	free := make([]int64, 4)
	m := certifiedTwoMatching(t, a, free)
	m.Edges = diagonal
	expectFault(t, "inconsistent", degdet.VerifyTwoMatching(a, free, m), "consistent")
}
