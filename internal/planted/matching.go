package planted

import (
	"math"
	"math/rand/v2"
)

// CostFamily is a kind of assignment problem. Its tables are the same on every run.
type CostFamily struct {
	Name  string
	Cubic bool // shortest augmenting paths take about n³ steps on it
	// cost gives the cost of row i and column j, which are also random points of the unit square.
	cost func(random *rand.Rand, i, j int, from, to [2]float64) float64
}

// CostFamilies has the kinds on which assignment codes are usually compared.
var CostFamilies = []CostFamily{
	{Name: "uniform", cost: func(r *rand.Rand, _, _ int, _, _ [2]float64) float64 { return r.Float64() }},
	{Name: "up to 100", cost: func(r *rand.Rand, _, _ int, _, _ [2]float64) float64 { return float64(r.IntN(100)) }},
	{Name: "up to 10^6", cost: func(r *rand.Rand, _, _ int, _, _ [2]float64) float64 { return float64(r.IntN(1e6)) }},
	{Name: "distances", cost: func(_ *rand.Rand, _, _ int, from, to [2]float64) float64 {
		return math.Hypot(from[0]-to[0], from[1]-to[1])
	}},
	{Name: "Machol-Wien", Cubic: true, cost: func(_ *rand.Rand, i, j int, _, _ [2]float64) float64 {
		return float64(i) * float64(j)
	}},
}

// Table returns a table of the given shape.
func (f CostFamily) Table(rows, cols int) [][]float64 {
	random := rand.New(rand.NewPCG(1, 1))
	points := make([][2]float64, rows+cols)
	for k := range points {
		points[k] = [2]float64{random.Float64(), random.Float64()}
	}
	table := make([][]float64, rows)
	for i := range table {
		table[i] = make([]float64, cols)
		for j := range cols {
			table[i][j] = f.cost(random, i, j, points[i], points[rows+j])
		}
	}
	return table
}

// GraphFamily is a kind of graph with odd cycles. Its graphs are the same on every run.
type GraphFamily struct {
	Name   string
	degree int
	// neighbour gives the other end of edge k from vertex v. One out of range is dropped.
	neighbour func(random *rand.Rand, n, v, k int) int
}

// GraphFamilies has graphs with few and many blossoms, and short and long augmenting paths.
var GraphFamilies = []GraphFamily{
	{"random, mean degree 3", 3, func(r *rand.Rand, n, _, _ int) int { return r.IntN(2 * n) }},
	{"random, mean degree 10", 10, func(r *rand.Rand, n, _, _ int) int { return r.IntN(2 * n) }},
	{"power law", 3, func(r *rand.Rand, n, _, _ int) int { return int(float64(n) * math.Pow(r.Float64(), 4)) }},
	{"triangular mesh", 3, func(_ *rand.Rand, n, v, k int) int { return meshNeighbour(n, v, k) }},
	{"mesh with holes", 3, func(r *rand.Rand, n, v, k int) int { return meshNeighbour(n, v, k) + n*(r.IntN(5)/3) }},
	{"random band", 2, func(r *rand.Rand, _, v, _ int) int { return v + 1 + r.IntN(30) }},
	{"joined triangles", 2, func(r *rand.Rand, n, v, k int) int {
		if k == 0 {
			return v - v%3 + (v+1)%3
		}
		return r.IntN(3 * n)
	}},
}

func meshNeighbour(n, v, k int) int {
	side := int(math.Sqrt(float64(n)))
	return v + [3]int{1, side, side + 1}[k]
}

// Edges returns a graph on n vertices, which are numbered at random.
func (f GraphFamily) Edges(n int) (edges [][2]int) {
	random := rand.New(rand.NewPCG(1, 1))
	number := random.Perm(n)
	for v := range n {
		for k := range f.degree {
			if w := f.neighbour(random, n, v, k); w < n && w != v {
				edges = append(edges, [2]int{number[v], number[w]})
			}
		}
	}
	random.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	return edges
}
