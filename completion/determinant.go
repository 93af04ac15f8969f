package completion

import (
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
)

// FormulaToDeterminant returns an n×n matrix whose determinant is p, and whose
// rank is at least n − 1 at every point (Buss, Frandsen and Shallit, Proposition
// 6, after Valiant). Each entry is 0, 1, a constant of p or a variable. n is at
// most two more than the number of symbols in p, and the matrix has O(n) terms.
func FormulaToDeterminant[E any](f field.Field[E], p Formula[E]) (*matrix.Space[E], error) {
	if err := p.root.checkOver(f); err != nil {
		return nil, err
	}
	return diagonalOf(f, p.Vars(), p)
}

// diagonalOf puts the matrix of each formula on the diagonal.
func diagonalOf[E any](f field.Field[E], vars int, formulas ...Formula[E]) (*matrix.Space[E], error) {
	g := graph[E]{f: f}
	for _, p := range formulas {
		if err := p.root.check(); err != nil {
			return nil, err
		}
		// Every cycle but the loops runs from the source to the sink and back.
		source := g.vertices
		g.vertices++
		sink := g.vertex()
		g.edge(sink, source, matrix.Constant, f.One())
		g.connect(source, sink, p.root)
	}
	return matrix.NewSparseSpace(f, g.vertices, g.vertices, vars, g.edges)
}

// graph is a weighted directed graph, as the terms of its adjacency matrix.
type graph[E any] struct {
	f        field.Field[E]
	vertices int
	edges    []matrix.Term[E]
}

// vertex adds a vertex with a loop of weight one.
func (g *graph[E]) vertex() int {
	v := g.vertices
	g.vertices++
	g.edge(v, v, matrix.Constant, g.f.One())
	return v
}

func (g *graph[E]) edge(from, to, variable int, weight E) {
	g.edges = append(g.edges, matrix.Term[E]{Var: variable, Row: from, Col: to, Coef: weight})
}

// connect adds the series-parallel graph of a formula (Figure 1). The formula
// is the sum over the paths from source to sink of the products of their
// weights, with a minus for a path of odd length.
func (g *graph[E]) connect(source, sink int, n *node[E]) {
	if n.op == opAdd {
		g.connect(source, sink, n.left)
		g.connect(source, sink, n.right)
		return
	}
	middle := g.vertex()
	switch n.op {
	case opConstant:
		g.edge(source, middle, matrix.Constant, n.constant(g.f))
	case opVariable:
		g.edge(source, middle, n.vars-1, g.f.One())
	default:
		g.connect(source, middle, n.left)
	}
	if n.op == opMul {
		g.connect(middle, sink, n.right)
	} else {
		g.edge(middle, sink, matrix.Constant, g.f.One())
	}
}
