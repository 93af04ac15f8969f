package quiver

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/matrix"
)

// Filtration is a Harder–Narasimhan filtration with its proof. The four slices have
// an entry for each factor, steepest first, and are empty for a representation of
// dimension zero. It is an ordinary value, and [Verify] trusts nothing in it.
type Filtration[E any] struct {
	// Factors has the dimension vector of each factor. They add up to the whole.
	Factors [][]int
	// Slopes has θ/κ of each factor. They fall strictly.
	Slopes []*big.Rat
	// Subrepresentations[i][v] is the subspace at vertex v of the subrepresentation
	// that is made of the factors 0 to i. The last one is the whole.
	Subrepresentations [][]*matrix.Subspace[E]
	// Witnesses prove each factor semistable.
	Witnesses []Witness[E]
}

// String lists the slope and the dimension vector of each factor, one to a line.
func (f *Filtration[E]) String() string {
	if f == nil {
		return describe.Nil
	}
	if len(f.Factors) == 0 {
		return "no factors"
	}
	lines := make([]string, len(f.Factors))
	for i, dims := range f.Factors {
		slope := "?"
		if i < len(f.Slopes) && f.Slopes[i] != nil {
			slope = f.Slopes[i].RatString()
		}
		lines[i] = fmt.Sprintf("slope %s: %v", slope, dims)
	}
	return strings.Join(lines, "\n")
}

// Stability is the answer of [Semistable], with its proof. It is an ordinary value,
// and [VerifyStability] trusts nothing in it.
type Stability[E any] struct {
	// Semistable says that no subrepresentation has positive weight.
	Semistable bool
	// Destabilizing has, if Semistable is false, the subspace at each vertex of a
	// subrepresentation of positive weight. It is the smallest of the heaviest.
	Destabilizing []*matrix.Subspace[E]
	// Witness is the proof if Semistable is true.
	Witness Witness[E]
}

// String gives the verdict, with the dimension vector of a destabilizing subrepresentation.
func (s *Stability[E]) String() string {
	switch {
	case s == nil:
		return describe.Nil
	case s.Semistable:
		return "semistable"
	}
	return fmt.Sprintf("not semistable: a subrepresentation of dimensions %v has positive weight",
		dimsOf(s.Destabilizing))
}

func dimsOf[E any](spaces []*matrix.Subspace[E]) []int {
	dims := make([]int, len(spaces))
	for v, space := range spaces {
		if space != nil {
			dims[v] = space.Dim()
		}
	}
	return dims
}

// Witness proves a representation semistable, as a flow proves a cut the least.
//
// Its flags give heights to the vectors of the representation, and so to its
// subspaces. A round raises each vertex by its weight, and then lets height slide
// along the arrows. No height slides out of a subrepresentation, so one of positive
// weight would rise by at least 1 in every round. The verifier plays Rounds rounds,
// and finds that all the rises together come to less than that.
//
// The moves are set out in docs/certificates.md.
type Witness[E any] struct {
	// Rounds is the number of rounds to play, from 1 to 65,536.
	Rounds int
	// Flags has an entry for each vertex. If it is empty, all heights start at zero.
	Flags []Flag[E]
	// Prime, if not 0, says that the field is Q or a simple extension of Q, and that the
	// rounds are played modulo Prime, where there can only be more subrepresentations.
	// Root is the residue that the generator of an extension becomes.
	Prime, Root uint64
}

// Flag gives heights to the vectors at one vertex of a factor. The zero value is the
// flag of a vertex that the rounds give no heights.
type Flag[E any] struct {
	// Basis has a basis of the factor in its rows. The coordinates are for those vectors
	// in the reduced basis of the subrepresentation whose pivots the one before lacks.
	Basis *matrix.Dense[E]
	// Heights has the height of each row, in units of 2^−(32 + b), where the largest
	// of the factor's weights has b bits.
	Heights []*big.Int
}

// Invariant is the skyscraper invariant of a representation, with its proof. It is an
// ordinary value, and [VerifySkyscraper] trusts nothing in it.
type Invariant[E any] struct {
	// Filtrations[v] is the filtration for the θ that is 1 at vertex v and 0 elsewhere.
	// Its factors of positive slope make up what the space at v generates.
	Filtrations []*Filtration[E]
}

// Rank returns the dimension, at the vertex to, of the factors for the vertex from
// whose slope is positive and at least the given one. For the slope 0, in a persistence
// module, that is the rank of the map between the two: the rank invariant. It
// panics if there is no such vertex.
func (s *Invariant[E]) Rank(from, to int, slope *big.Rat) int {
	rank, f := 0, s.Filtrations[from]
	for i, own := range f.Slopes {
		if own.Sign() > 0 && own.Cmp(slope) >= 0 {
			rank += f.Factors[i][to]
		}
	}
	return rank
}

// String lists, for each vertex, the positive slopes and the dimension that each has there.
func (s *Invariant[E]) String() string {
	if s == nil {
		return describe.Nil
	}
	if len(s.Filtrations) == 0 {
		return "no vertices"
	}
	lines := make([]string, len(s.Filtrations))
	for v, f := range s.Filtrations {
		var parts []string
		for i := 0; f != nil && i < min(len(f.Slopes), len(f.Factors)); i++ {
			if f.Slopes[i] != nil && v < len(f.Factors[i]) && f.Factors[i][v] > 0 {
				parts = append(parts, fmt.Sprintf("%d of slope %s", f.Factors[i][v], f.Slopes[i].RatString()))
			}
		}
		if parts == nil {
			parts = []string{"nothing"}
		}
		lines[v] = fmt.Sprintf("vertex %d: %s", v, strings.Join(parts, ", "))
	}
	return strings.Join(lines, "\n")
}
