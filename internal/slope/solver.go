package slope

import (
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/work"
)

// Subspace is a canonical linalg.Subspace with a dense tail. It has no methods, so
// naming it costs an importer nothing to compile.
type Subspace[E any] struct {
	Pivots, Free []int
	Tail         kernel.Mat[E]
}

// Step is a member of a filtration, with the witness for its quotient by the one before.
type Step[E any] struct {
	Spaces  []Subspace[E]
	Witness Witness[E]
}

// Problem asks for a filtration.
type Problem[E any] struct {
	Representation[E]
	Slope
	// Budget bounds the rounds that are spent on any one factor.
	Budget int
	// Hint, unless nil, has a flag for some vertices. The search starts from the
	// subrepresentations that their highest vectors generate.
	Hint []Flag[E]
}

// Solver is the work of this package over one type of element. It is an interface
// so that importers do not compile that work again.
type Solver[E any] interface {
	// Filter returns the Harder–Narasimhan filtration, without its zero member. The
	// only error is a spent budget.
	Filter(f field.Field[E], env *work.Env, p Problem[E]) ([]Step[E], error)
	// Check checks that a step is semistable modulo lower, which is nil for zero.
	// Both are subrepresentations, and lower lies inside the other.
	Check(f field.Field[E], env *work.Env, r Representation[E], s Slope, lower []Subspace[E], step Step[E]) error
}

// The solvers for words, and for all other elements as interface values.
var (
	Words Solver[uint64] = solver[uint64]{}
	Boxes Solver[any]    = solver[any]{}
)

type solver[E any] struct{}

func (solver[E]) Filter(f field.Field[E], env *work.Env, p Problem[E]) ([]Step[E], error) {
	e := kernel.New(f, env)
	corners, err := filter(e, p)
	if err != nil {
		return nil, err
	}
	steps := make([]Step[E], len(corners))
	for i, c := range corners {
		steps[i] = Step[E]{Spaces: make([]Subspace[E], len(c.sub)), Witness: c.witness}
		for v, s := range c.sub {
			steps[i].Spaces[v] = Subspace[E]{s.Pivots, s.Free, linalg.AsDense(e, s.Tail)}
		}
	}
	return steps, nil
}

func (solver[E]) Check(f field.Field[E], env *work.Env, r Representation[E], s Slope,
	lower []Subspace[E], step Step[E],
) error {
	e := kernel.New(f, env)
	below, above := trivial[E](r.Dims, false), make(subrepresentation[E], len(r.Dims))
	for v := range above {
		if above[v] = Unpack(step.Spaces[v]); lower != nil {
			below[v] = Unpack(lower[v])
		}
	}
	quotient := newFactor(e, r, below, above)
	return newPlan(e, quotient.Representation, s.weight(quotient.Dims)).check(step.Witness)
}

// Unpack returns s with its methods.
func Unpack[E any](s Subspace[E]) linalg.Subspace[E] {
	return linalg.Subspace[E]{Pivots: s.Pivots, Free: s.Free, Tail: linalg.Vectors[E]{Dense: s.Tail}}
}
