package quiver

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/matrix"
)

// Arrow is a linear map from the space at one vertex to that at another. Map is
// dims[To]×dims[From], and acts on columns.
type Arrow[E any] struct {
	From, To int
	Map      *matrix.Dense[E]
}

// Representation is a vector space for each vertex of an acyclic quiver, and a
// linear map for each arrow. It never changes, and shares storage with no argument
// or result. The zero value is not usable.
type Representation[E any] struct {
	field  field.Field[E]
	dims   []int
	arrows []Arrow[E]
	depths []int // the length of the longest path that ends at each vertex
}

// New returns the representation with a space of dimension dims[v] at each vertex v,
// and with copies of the arrows. Several arrows may join the same two vertices,
// and the vertices may be in any order.
//
// A negative dimension, a missing vertex, or a map of the wrong shape is an error
// that matches [matrix.ErrShape]. A map over another field matches
// [matrix.ErrField], a cycle [ErrArgument], and a dimension above 2^20 [matrix.ErrTooLarge].
func New[E any](f field.Field[E], dims []int, arrows []Arrow[E]) (*Representation[E], error) {
	if f == nil {
		return nil, errNoField
	}
	if err := checkDims(dims); err != nil {
		return nil, err
	}
	r := &Representation[E]{field: f, dims: slices.Clone(dims), arrows: slices.Clone(arrows)}
	ends := make([][2]int, len(arrows))
	for k, arrow := range arrows {
		ends[k] = [2]int{arrow.From, arrow.To}
		if err := checkEnds(k, arrow.From, arrow.To, len(dims)); err != nil {
			return nil, err
		}
		name := arrowName(k, arrow.From, arrow.To)
		if err := checkMap(name, f, arrow.Map, dims[arrow.To], dims[arrow.From]); err != nil {
			return nil, err
		}
		r.arrows[k].Map = arrow.Map.Clone()
	}
	var err error
	if r.depths, err = depthsOf(len(dims), ends); err != nil {
		return nil, err
	}
	return r, nil
}

var (
	errNoField          = failure(matrix.ErrField, "the field is nil")
	errNoRepresentation = failure(matrix.ErrShape, "the representation is nil or was not made by New")
)

func arrowName(k, from, to int) string {
	return fmt.Sprintf("the map of arrow %d (%d → %d)", k, from, to)
}

// maxDim is far beyond what fits in memory, since the work at a vertex is on square matrices.
const maxDim = 1 << 20

func checkDims(dims []int) error {
	if v := slices.IndexFunc(dims, func(dim int) bool { return dim > maxDim }); v >= 0 {
		return failure(matrix.ErrTooLarge, "vertex %d has dimension %d, and the limit is %d", v, dims[v], maxDim)
	}
	if v := slices.IndexFunc(dims, func(dim int) bool { return dim < 0 }); v >= 0 {
		return failure(matrix.ErrShape, "vertex %d has dimension %d", v, dims[v])
	}
	return nil
}

func checkEnds(k, from, to, vertices int) error {
	if min(from, to) < 0 || max(from, to) >= vertices {
		return failure(matrix.ErrShape, "arrow %d goes from %d to %d, and there are %d vertices, counted from 0",
			k, from, to, vertices)
	}
	return nil
}

func checkMap[E any](name string, f field.Field[E], m *matrix.Dense[E], rows, cols int) error {
	if m.Field() == nil {
		return failure(matrix.ErrShape, "%s is missing", name)
	}
	if !field.Same(m.Field(), f) {
		return failure(matrix.ErrField, "%s is over %v, and the representation is over %v", name, m.Field(), f)
	}
	if height, width := m.Dims(); height != rows || width != cols {
		return failure(matrix.ErrShape, "%s is %d×%d, and must be %d×%d", name, height, width, rows, cols)
	}
	return nil
}

// depthsOf returns the length of the longest path to each vertex, or names a cycle.
func depthsOf(vertices int, ends [][2]int) ([]int, error) {
	targets, waiting := make([][]int, vertices), make([]int, vertices)
	for _, end := range ends {
		targets[end[0]] = append(targets[end[0]], end[1])
		waiting[end[1]]++
	}
	ready := slices.DeleteFunc(dense.Count(vertices), func(v int) bool { return waiting[v] > 0 })
	depths := make([]int, vertices)
	for next := 0; next < len(ready); next++ {
		for _, target := range targets[ready[next]] {
			depths[target] = max(depths[target], depths[ready[next]]+1)
			if waiting[target]--; waiting[target] == 0 {
				ready = append(ready, target)
			}
		}
	}
	if len(ready) < vertices {
		return nil, failure(ErrArgument, "the quiver must be acyclic, and has the cycle %s", cycle(ends, waiting))
	}
	return depths, nil
}

// cycle finds a cycle among the vertices that are still waiting for an arrow. Each
// waits for another of them, so walking backward comes round.
func cycle(ends [][2]int, waiting []int) string {
	before, start := make([]int, len(waiting)), 0
	for _, end := range ends {
		if waiting[end[0]] > 0 {
			before[end[1]], start = end[0], end[0]
		}
	}
	for range waiting {
		start = before[start]
	}
	names := []string{fmt.Sprint(start)}
	for v := before[start]; v != start; v = before[v] {
		names = append(names, fmt.Sprint(v))
	}
	names = append(names, names[0])
	slices.Reverse(names)
	return strings.Join(names, " → ")
}

// Field returns the field of the representation, or nil for the zero value.
func (r *Representation[E]) Field() field.Field[E] {
	if r == nil {
		return nil
	}
	return r.field
}

// Dims returns the dimension at each vertex.
func (r *Representation[E]) Dims() []int { return slices.Clone(r.dims) }

// Arrows returns copies of the arrows, in the order in which they were given.
func (r *Representation[E]) Arrows() []Arrow[E] {
	arrows := slices.Clone(r.arrows)
	for k := range arrows {
		arrows[k].Map = arrows[k].Map.Clone()
	}
	return arrows
}

// String describes the representation in a line.
func (r *Representation[E]) String() string {
	if r.Field() == nil {
		return "no representation"
	}
	return fmt.Sprintf("representation over %v with dimensions %v and %s",
		r.field, describe.List(r.dims), describe.Count(len(r.arrows), "arrow"))
}

// downhill returns the arrows by the depth of their source. Witnesses depend on this order.
func (r *Representation[E]) downhill() []Arrow[E] {
	arrows := slices.Clone(r.arrows)
	slices.SortStableFunc(arrows, func(a, b Arrow[E]) int { return cmp.Compare(r.depths[a.From], r.depths[b.From]) })
	return arrows
}
