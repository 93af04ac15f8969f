package degdet_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Each forgery in this file passes every check but one.

func forgeDegree(t *testing.T, text string, costs []int64, forgeries map[string]func(*result)) {
	t.Helper()
	a := readSpace(large, text)
	valid := certified(t, a, costs, &degdet.Options{Vertex: true})
	testutil.Forge(t, valid, func(r *result) error { return degdet.Verify(a, costs, r) }, forgeries)
}

func TestForgedDegrees(t *testing.T) {
	zero, larger, free := new(big.Int), matrix.Identity(large, 3), make([]int64, 4)
	forgeDegree(t, "a, b\nc, d", free, map[string]func(*result){
		"long α":      func(r *result) { r.Alpha = append(slices.Clone(r.Alpha), zero) },
		"long β":      func(r *result) { r.Beta = append(slices.Clone(r.Beta), zero) },
		"a hole in α": func(r *result) { r.Alpha = []*big.Int{nil, zero} },
		"a tall S":    func(r *result) { r.S = larger.Slice(0, 3, 0, 2) },
		"a wide T":    func(r *result) { r.T = larger.Slice(0, 2, 0, 3) },
		"a foreign S": func(r *result) { r.S = matrix.Identity(prime(7), 2) },
		"a singular face": func(r *result) {
			proof := certified(t, readSpace(large, "a, b\n0, 0"), free[:2], nil)
			r.Vertex = &degdet.Vertex[uint64]{Uses: []int{1, 1, 0, 0}, Proof: proof}
		},
		"a vertex in a vertex": func(r *result) {
			proof := *r.Vertex.Proof
			proof.Vertex = r.Vertex
			r.Vertex = &degdet.Vertex[uint64]{Uses: r.Vertex.Uses, Proof: &proof}
		},
	})
}

func TestForgedSingularity(t *testing.T) {
	nothing := matrix.CoordinateSubspace(large, 3)
	forgeDegree(t, "x, 0, 0\n0, 0, 0\n0, 0, 0", []int64{1}, map[string]func(*result){
		"a degree":           func(r *result) { r.Degree = new(big.Int) },
		"a vertex":           func(r *result) { r.Vertex = new(degdet.Vertex[uint64]) },
		"not shrunk":         func(r *result) { r.Shrunk, r.Witness = nothing, ncrank.Witness[uint64]{} },
		"a small deficiency": func(r *result) { r.Shrunk = matrix.CoordinateSubspace(large, 3, 2) },
	})
}

func TestVerifyAcceptsSingularityWithoutAWitness(t *testing.T) {
	bare := &result{Singular: true, Shrunk: matrix.FullSubspace(large, 1), Image: matrix.CoordinateSubspace(large, 1)}
	if err := degdet.Verify(readSpace(large, "0"), nil, bare); err != nil {
		t.Error(err)
	}
}

func TestVerifyDoesNotBlameTheResultForItsInput(t *testing.T) {
	a, costs := readSpace(large, "x, 0, 0\n0, x, 0\n0, 0, x"), []int64{1}
	valid := certified(t, a, costs, nil)
	testutil.BadInput(t, degdet.Verify(a, nil, valid), matrix.ErrShape)
	err := degdet.VerifyContext(background, a, costs, valid, &degdet.Options{Method: -1})
	testutil.BadInput(t, err, degdet.ErrArgument)
	testutil.BadInput(t, degdet.VerifyTwoMatching(a, costs, nil), matrix.ErrShape)
}

// forgeEdges replaces the edges of the best 2-matching at no cost, and gives it a witness for all the blocks.
func forgeEdges(t *testing.T, a *matrix.Space[uint64], forgeries map[string][]degdet.Edge) {
	t.Helper()
	free, witness := make([]int64, a.Vars()), testutil.Must(ncrank.Compute(background, a, nil)).Witness
	for name, edges := range forgeries {
		m := certifiedTwoMatching(t, a, free)
		m.Edges, m.Witness, m.Rank = edges, witness, 0
		for _, edge := range edges {
			m.Rank += edge.Uses
		}
		expectFault(t, name, degdet.VerifyTwoMatching(a, free, m), "")
	}
}

func TestForgedEdges(t *testing.T) {
	edge := func(row, col, variable, uses int) degdet.Edge {
		return degdet.Edge{Row: row, Col: col, Var: variable, Uses: uses}
	}
	forgeEdges(t, readSpace(large, "a 0 b 0\n0 a 0 0\n0 0 0 0\n0 0 0 0"), map[string][]degdet.Edge{
		"no such variable": {edge(0, 0, 9, 2)},
		"another place":    {edge(1, 1, 0, 2)},
		"listed twice":     {edge(0, 0, 0, 1), edge(0, 0, 0, 1)},
		"not used":         {edge(0, 0, 0, 2), edge(0, 1, 1, 0)},
	})
	forgeEdges(t, readSpace(large, "a 0 0 0\n0 a 0 0\n0 0 b 0\n0 0 0 0"), map[string][]degdet.Edge{
		"too many uses":  {edge(0, 0, 0, 2), edge(1, 1, 1, 2)},
		"exchanged uses": {edge(0, 0, 0, 1), edge(1, 1, 1, 2)},
	})
	// The path a, b, c has rank 4 and three uses, and d has rank 1 and two.
	path := readSpace(large, "a 0 0 0 0 0\n0 a 0 0 0 0\nb 0 c 0 0 0\n0 0 0 c 0 0\n0 0 0 0 d 0\n0 0 0 0 0 0")
	forgeEdges(t, path, map[string][]degdet.Edge{
		"a path": {edge(0, 0, 0, 1), edge(1, 0, 1, 1), edge(1, 1, 2, 1), edge(2, 2, 3, 2)},
	})
	star := readSpace(large, "a 0 b 0 0 0\n0 a 0 0 0 c\nd 0 0 0 0 0\n0 d 0 0 0 0\n0 0 0 0 0 0\n0 0 0 0 0 0")
	forgeEdges(t, star, map[string][]degdet.Edge{
		"three at a row": {edge(0, 0, 0, 1), edge(0, 1, 1, 1), edge(0, 2, 2, 1), edge(1, 0, 3, 1)},
	})
	forgeEdges(t, star.Transpose(), map[string][]degdet.Edge{
		"three at a column": {edge(0, 0, 0, 1), edge(1, 0, 1, 1), edge(2, 0, 2, 1), edge(0, 1, 3, 1)},
	})
}

func TestForgedPerfectTwoMatchings(t *testing.T) {
	a, free := readSpace(large, "a 0 b 0\n0 a 0 b\nc 0 d 0\n0 c 0 d"), make([]int64, 4)
	verify := func(m *twoMatching) error { return degdet.VerifyTwoMatching(a, free, m) }
	testutil.Forge(t, certifiedTwoMatching(t, a, free), verify, map[string]func(*twoMatching){
		"another weight": func(m *twoMatching) { m.Weight = big.NewInt(1) },
		"a zero witness": func(m *twoMatching) { m.Witness.Values = m.Witness.Values.Scale(0) },
		"the other diagonal": func(m *twoMatching) {
			m.Edges, m.Witness = slices.Clone(m.Edges), testutil.Must(ncrank.Compute(background, a, nil)).Witness
			for k := range m.Edges {
				m.Edges[k].Col ^= 1
				m.Edges[k].Var ^= 1
			}
		},
	})
}
