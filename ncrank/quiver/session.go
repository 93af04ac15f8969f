package quiver

import (
	"context"
	"errors"
	"math/big"
	"sync"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/slope"
	"github.com/edmonds/edmonds/matrix"
)

// A session takes questions about one representation to a field in which package
// slope works, and brings the answers back.
type session[E any] struct {
	e      *kernel.Engine[E]
	budget int
	dims   []int
	own    slope.Representation[E]
	domain *modular.Domain // nil unless the field is Q or a simple extension of it

	reduced sync.Map // the *venue for each prime and root
	plain   func() workplace[E]
	trivial map[[2]int]*matrix.Subspace[E] // the zero and whole subspaces, by dimension and ambient one
}

func newSession[E any](ctx context.Context, r *Representation[E], opts *Options) (*session[E], error) {
	if r.Field() == nil {
		return nil, errNoRepresentation
	}
	budget, env, err := opts.resolve(ctx)
	if err != nil {
		return nil, err
	}
	env.Check()
	e, area := kernel.New(r.field, env), 0.0
	for _, dim := range r.dims {
		area += float64(dim) * float64(dim)
	}
	const copies = 16 // of a square matrix at each vertex, in flags, their duals and a factor's bases
	env.Reserve("the flags", copies*area*e.Bytes())
	s := &session[E]{e: e, budget: budget, dims: r.dims, domain: modular.DomainOf(r.field)}
	s.own.Dims, s.plain = r.dims, sync.OnceValue(s.ownField)
	for _, arrow := range r.downhill() {
		onRows := e.Transpose(raw.Mat(arrow.Map))
		s.own.Arrows = append(s.own.Arrows, slope.Arrow[E]{From: arrow.From, To: arrow.To, Map: onRows})
	}
	s.trivial = map[[2]int]*matrix.Subspace[E]{}
	for _, dim := range r.dims {
		if s.trivial[[2]int{0, dim}] == nil {
			s.trivial[[2]int{0, dim}] = matrix.CoordinateSubspace(r.field, dim)
			s.trivial[[2]int{dim, dim}] = matrix.FullSubspace(r.field, dim)
		}
	}
	return s, nil
}

// A workplace is a venue, whatever its elements are.
type workplace[E any] interface {
	filter(ratio slope.Slope, hint []slope.Flag[E]) ([]slope.Step[E], error)
	check(ratio slope.Slope, lower []slope.Subspace[E], step slope.Step[E]) error
}

// A venue holds the representation over a field with elements of type F.
type venue[E, F any] struct {
	*session[E]
	solver slope.Solver[F]
	field  field.Field[F]
	image  slope.Representation[F]
	to     func(E) (F, bool) // nil if the field is the representation's own, on words
	back   func(F) (E, bool) // nil then too, and modulo a prime, where only lift leads back
}

// ownField returns the workplace that computes in the field of the representation.
func (s *session[E]) ownField() workplace[E] {
	if words, ok := any(s.e.Field).(field.Field[uint64]); ok {
		image := any(s.own).(slope.Representation[uint64])
		return &venue[E, uint64]{session: s, solver: slope.Words, field: words, image: image}
	}
	v := &venue[E, any]{session: s, solver: slope.Boxes, field: boxed.Field(s.e.Field)}
	v.to = func(value E) (any, bool) { return value, true }
	v.back = func(box any) (E, bool) { return boxed.Open[E](box), true }
	v.image = (&conversion[E, any]{image: v.to}).representation(s.own)
	return v
}

// modulo returns the venue for a prime, or nil if the representation has no image there.
func (s *session[E]) modulo(m modular.Map) *venue[E, uint64] {
	key := [2]uint64{m.Field.Modulus(), m.Root}
	if known, ok := s.reduced.Load(key); ok {
		return known.(*venue[E, uint64])
	}
	c := conversion[E, uint64]{image: modular.Reducer[E](m)}
	v := &venue[E, uint64]{session: s, solver: slope.Words, field: m.Field, to: modular.Reducer[E](m)}
	if v.image = c.representation(s.own); c.failed {
		return nil
	}
	// Most searches end within a few primes, and the later ones are not worth their memory.
	const kept = 16
	if m.Field.Modulus() >= modular.Prime(kept).Modulus() {
		s.reduced.Store(key, v)
	}
	return v
}

func (v *venue[E, F]) solve(ratio slope.Slope, hint []slope.Flag[E]) ([]slope.Step[F], error) {
	c := conversion[E, F]{image: v.to}
	problem := slope.Problem[F]{Representation: v.image, Slope: ratio, Budget: v.budget, Hint: c.flags(hint)}
	if c.failed {
		problem.Hint = nil
	}
	return v.solver.Filter(v.field, v.e.Env, problem)
}

func (v *venue[E, F]) filter(ratio slope.Slope, hint []slope.Flag[E]) (steps []slope.Step[E], err error) {
	images, err := v.solve(ratio, hint)
	c := conversion[F, E]{image: v.back}
	for _, step := range images {
		steps = append(steps, slope.Step[E]{Spaces: c.spaces(step.Spaces), Witness: c.witness(step.Witness)})
	}
	return steps, err
}

var errDenominator = errors.New("its prime divides a denominator")

func (v *venue[E, F]) check(ratio slope.Slope, lower []slope.Subspace[E], step slope.Step[E]) error {
	c := conversion[E, F]{image: v.to}
	below, above := c.spaces(lower), slope.Step[F]{Spaces: c.spaces(step.Spaces), Witness: c.witness(step.Witness)}
	if c.failed {
		return errDenominator
	}
	return v.solver.Check(v.field, v.e.Env, v.image, ratio, below, above)
}

// A choice picks one member of a filtration, given all their dimension vectors.
type choice func(dims [][]int) int

// choose returns the step that pick wants, or all of them if it is nil.
func choose[E any](steps []slope.Step[E], pick choice) []slope.Step[E] {
	if pick == nil || len(steps) == 0 {
		return steps
	}
	dims := make([][]int, len(steps))
	for i, step := range steps {
		for _, space := range step.Spaces {
			dims[i] = append(dims[i], len(space.Pivots))
		}
	}
	i := pick(dims)
	return steps[i : i+1]
}

// search returns the members of the filtration that pick wants, with their witnesses.
func (s *session[E]) search(ratio slope.Slope, hint []slope.Flag[E], pick choice) (
	chain [][]*matrix.Subspace[E], witnesses []Witness[E], err error,
) {
	if s.domain.Liftable() {
		return s.lift(ratio, hint, pick)
	}
	steps, err := s.plain().filter(ratio, hint)
	for _, step := range choose(steps, pick) {
		spaces := make([]*matrix.Subspace[E], len(step.Spaces))
		for v, space := range step.Spaces {
			spaces[v] = s.wrapSpace(slope.Unpack(space))
		}
		chain, witnesses = append(chain, spaces), append(witnesses, s.wrapWitness(step.Witness))
	}
	return chain, witnesses, err
}

// lift is search over Q or a number field. A subrepresentation has an image modulo a
// prime with the same dimensions, so a factor that is semistable there is semistable.
// Lifted subspaces therefore need only be a chain of subrepresentations.
func (s *session[E]) lift(ratio slope.Slope, hint []slope.Flag[E], pick choice) (
	chain [][]*matrix.Subspace[E], witnesses []Witness[E], err error,
) {
	var (
		steps []slope.Step[uint64]
		last  modular.Map
	)
	linalg.LiftSubspaces(s.e, s.domain, func(m modular.Map) (images []linalg.Subspace[uint64], _ modular.Outcome) {
		v := s.modulo(m)
		if v == nil {
			return nil, modular.Skip
		}
		if steps, err = v.solve(ratio, hint); err != nil {
			return nil, modular.Stop
		}
		steps, last = choose(steps, pick), m
		for _, step := range steps {
			for _, space := range step.Spaces {
				images = append(images, slope.Unpack(space))
			}
		}
		return images, modular.Solved
	}, func(guess []linalg.Subspace[E]) bool {
		chain = make([][]*matrix.Subspace[E], len(steps))
		for k, space := range guess {
			chain[k/len(s.dims)] = append(chain[k/len(s.dims)], s.wrapSpace(space))
		}
		return s.checkChain(chain) == nil
	})
	if err != nil {
		return nil, nil, err
	}
	c := conversion[uint64, E]{image: func(word uint64) (E, bool) {
		return modular.Integer[E](s.domain, new(big.Int).SetUint64(word)), true
	}}
	for _, step := range steps {
		w := s.wrapWitness(c.witness(step.Witness))
		w.Prime, w.Root = last.Field.Modulus(), last.Root
		witnesses = append(witnesses, w)
	}
	return chain, witnesses, nil
}

func (s *session[E]) wrapSpace(space linalg.Subspace[E]) *matrix.Subspace[E] {
	if shared := s.trivial[[2]int{space.Dim(), space.Ambient()}]; shared != nil {
		return shared
	}
	return raw.WrapSubspace(s.e, space)
}

func (s *session[E]) wrapWitness(w slope.Witness[E]) Witness[E] {
	witness := Witness[E]{Rounds: w.Rounds}
	for _, flag := range w.Flags {
		var own Flag[E]
		if len(flag.Heights) > 0 {
			own = Flag[E]{Basis: raw.WrapMat(s.e, flag.Basis), Heights: flag.Heights}
		}
		witness.Flags = append(witness.Flags, own)
	}
	return witness
}
