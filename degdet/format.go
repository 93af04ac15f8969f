package degdet

import (
	"fmt"

	"github.com/edmonds/edmonds/internal/describe"
)

// String gives the degree and the outline of its proof.
func (r *Result[E]) String() string {
	switch {
	case r == nil:
		return describe.Nil
	case r.Singular:
		return "singular, so the degree is −∞: " + describe.Shrinks(r.Shrunk, r.Image)
	}
	text := fmt.Sprintf("degree %v, reached with %s; potentials %s of rows and %s of columns",
		r.Degree, describe.Matrices(r.Witness.Size), describe.List(r.Alpha), describe.List(r.Beta))
	if r.Vertex != nil {
		text += "; " + r.Vertex.String()
	}
	return text
}

// String gives the coordinates.
func (u *Vertex[E]) String() string {
	switch {
	case u == nil:
		return describe.Nil
	case u.Constant != 0:
		return fmt.Sprintf("vertex %s, and %d for the constant term", describe.List(u.Uses), u.Constant)
	}
	return "vertex " + describe.List(u.Uses)
}

// String gives the size, the weight if there is one, and each edge as its block and its uses.
func (m *TwoMatching[E]) String() string {
	if m == nil {
		return describe.Nil
	}
	edges := make([]string, len(m.Edges))
	for k, edge := range m.Edges {
		edges[k] = fmt.Sprintf("(%d,%d)×%d", edge.Row, edge.Col, edge.Uses)
	}
	if m.Weight == nil {
		return fmt.Sprintf("2-matching of size %d, not perfect: %s", m.Rank, describe.List(edges))
	}
	return fmt.Sprintf("perfect 2-matching of size %d and weight %v: %s", m.Rank, m.Weight, describe.List(edges))
}
