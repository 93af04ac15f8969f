package quiver

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/slope"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Verify checks exactly that result is the Harder–Narasimhan filtration of r for the
// slope theta/kappa: that the subspaces are a chain of subrepresentations ending in r,
// that the factors have the stated dimensions and slopes, that those fall, and that each
// witness holds. If not, the error matches [ErrCertificate] and names the fault.
func Verify[E any](r *Representation[E], theta, kappa []int64, result *Filtration[E]) error {
	return VerifyContext(context.Background(), r, theta, kappa, result, nil)
}

// VerifyContext is [Verify] under a context, and the Workers and MemoryLimit of opts.
func VerifyContext[E any](ctx context.Context, r *Representation[E], theta, kappa []int64, result *Filtration[E],
	opts *Options,
) (err error) {
	defer work.Catch("quiver", &err)
	s, err := newSession(ctx, r, opts)
	if err != nil {
		return err
	}
	ratio, err := newSlope(len(r.dims), theta, kappa)
	if err != nil {
		return err
	}
	return refusal(s.checkFiltration(ratio, result))
}

// VerifyStability checks the verdict of result exactly: its witness, or that its subspaces
// are a subrepresentation of positive weight. If not, the error matches [ErrCertificate].
// That no other is heavier is no part of the verdict, and is not checked.
func VerifyStability[E any, W int64 | *big.Int](r *Representation[E], weight []W, result *Stability[E]) error {
	return VerifyStabilityContext(context.Background(), r, weight, result, nil)
}

// VerifyStabilityContext is [VerifyStability] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyStabilityContext[E any, W int64 | *big.Int](ctx context.Context, r *Representation[E], weight []W,
	result *Stability[E], opts *Options,
) (err error) {
	defer work.Catch("quiver", &err)
	s, err := newSession(ctx, r, opts)
	if err != nil {
		return err
	}
	ratio, err := kingSlope(r.dims, weight)
	if err != nil {
		return err
	}
	return refusal(s.checkStability(ratio, result))
}

// VerifySkyscraper checks each filtration of result as [Verify] does.
func VerifySkyscraper[E any](r *Representation[E], kappa []int64, result *Invariant[E]) error {
	return VerifySkyscraperContext(context.Background(), r, kappa, result, nil)
}

// VerifySkyscraperContext is [VerifySkyscraper] under a context, and the Workers and
// MemoryLimit of opts.
func VerifySkyscraperContext[E any](ctx context.Context, r *Representation[E], kappa []int64, result *Invariant[E],
	opts *Options,
) (err error) {
	defer work.Catch("quiver", &err)
	s, err := newSession(ctx, r, opts)
	if err != nil {
		return err
	}
	ratio, err := newSlope(len(r.dims), make([]int64, len(r.dims)), kappa)
	if err != nil {
		return err
	}
	if result == nil || len(result.Filtrations) != len(r.dims) {
		return refusal(fmt.Errorf("there must be a filtration for each of the %d vertices", len(r.dims)))
	}
	for v, filtration := range result.Filtrations {
		if fault := s.checkFiltration(skyscraperAt(v, ratio), filtration); fault != nil {
			return refusal(fmt.Errorf("the filtration for vertex %d: %w", v, fault))
		}
	}
	return nil
}

func refusal(fault error) error {
	if fault == nil {
		return nil
	}
	return fmt.Errorf("quiver: %w: %w", ErrCertificate, fault)
}

var errNoResult = errors.New("the result is missing")

func (s *session[E]) checkStability(ratio slope.Slope, result *Stability[E]) error {
	switch {
	case result == nil:
		return errNoResult
	case result.Semistable && len(result.Destabilizing) > 0:
		return errors.New("it claims semistability, and has a destabilizing subrepresentation")
	case result.Semistable:
		whole := make([]*matrix.Subspace[E], len(s.dims))
		for v, dim := range s.dims {
			whole[v] = s.trivial[[2]int{dim, dim}]
		}
		if fault := s.checkWitness(ratio, nil, whole, result.Witness); fault != nil {
			return fmt.Errorf("the witness: %w", fault)
		}
		return nil
	}
	if fault := s.checkSubrepresentation(result.Destabilizing); fault != nil {
		return fmt.Errorf("the destabilizing subrepresentation: %w", fault)
	}
	if weight := slope.Weigh(ratio.Theta, dimsOf(result.Destabilizing)); weight.Sign() <= 0 {
		return fmt.Errorf("the destabilizing subrepresentation has weight %v, which is not positive", weight)
	}
	return nil
}

func (s *session[E]) checkFiltration(ratio slope.Slope, f *Filtration[E]) error {
	if f == nil {
		return errNoResult
	}
	chain := f.Subrepresentations
	if n := len(chain); len(f.Factors) != n || len(f.Slopes) != n || len(f.Witnesses) != n {
		return fmt.Errorf("it has %d subrepresentations, %d factors, %d slopes and %d witnesses",
			n, len(f.Factors), len(f.Slopes), len(f.Witnesses))
	}
	if fault := s.checkChain(chain); fault != nil {
		return fault
	}
	reached := make([]int, len(s.dims))
	for i, spaces := range chain {
		dims := factorDims(chain, i)
		switch {
		case !slices.Equal(dims, f.Factors[i]):
			return fmt.Errorf("factor %d has the dimensions %v, not %v", i, dims, f.Factors[i])
		case slices.Equal(dimsOf(spaces), reached):
			return fmt.Errorf("factor %d is zero", i)
		case f.Slopes[i] == nil || f.Slopes[i].Cmp(ratio.Of(dims)) != 0:
			return fmt.Errorf("factor %d has the slope %v, not %v", i, ratio.Of(dims), f.Slopes[i])
		case i > 0 && f.Slopes[i].Cmp(f.Slopes[i-1]) >= 0:
			return fmt.Errorf("factor %d is as steep as the one before, or steeper", i)
		}
		reached = dimsOf(spaces)
	}
	if !slices.Equal(reached, s.dims) {
		return fmt.Errorf("the factors add up to %v, and the whole is %v", reached, s.dims)
	}
	var lower []*matrix.Subspace[E]
	for i, upper := range chain {
		if fault := s.checkWitness(ratio, lower, upper, f.Witnesses[i]); fault != nil {
			return fmt.Errorf("the witness of factor %d: %w", i, fault)
		}
		lower = upper
	}
	return nil
}

// checkChain checks that each member is a subrepresentation, and holds the one before.
func (s *session[E]) checkChain(chain [][]*matrix.Subspace[E]) error {
	for i, spaces := range chain {
		if fault := s.checkSubrepresentation(spaces); fault != nil {
			return fmt.Errorf("subrepresentation %d: %w", i, fault)
		}
		for v := 0; v < len(spaces) && i > 0; v++ {
			lower, upper := raw.Subspace(chain[i-1][v]), raw.Subspace(spaces[v])
			if lower.Dim() > 0 && len(upper.Free) > 0 && !linalg.Contains(s.e, upper, linalg.From(linalg.Basis(s.e, lower))) {
				return fmt.Errorf("subrepresentation %d does not hold the one before, at vertex %d", i, v)
			}
		}
	}
	return nil
}

func (s *session[E]) checkSubrepresentation(spaces []*matrix.Subspace[E]) error {
	if len(spaces) != len(s.dims) {
		return fmt.Errorf("it has %d subspaces for %d vertices", len(spaces), len(s.dims))
	}
	for v, space := range spaces {
		if space.Field() == nil || space.Ambient() != s.dims[v] {
			return fmt.Errorf("vertex %d needs a subspace of a space of dimension %d", v, s.dims[v])
		}
		if fault := check.Field(s.e, "a subspace", space.Field()); fault != nil {
			return fault
		}
	}
	for _, arrow := range s.own.Arrows {
		s.e.Env.Check()
		from, to := raw.Subspace(spaces[arrow.From]), raw.Subspace(spaces[arrow.To])
		if from.Dim() == 0 || len(to.Free) == 0 {
			continue
		}
		images := s.e.Product(linalg.AsDense(s.e, linalg.Basis(s.e, from)), arrow.Map)
		if !linalg.Contains(s.e, to, linalg.From(linalg.Vectors[E]{Dense: images})) {
			return fmt.Errorf("an arrow from %d to %d leads out of it", arrow.From, arrow.To)
		}
	}
	return nil
}

// checkWitness checks the factor between two subrepresentations. lower is nil for zero.
func (s *session[E]) checkWitness(ratio slope.Slope, lower, upper []*matrix.Subspace[E], w Witness[E]) error {
	step := slope.Step[E]{Spaces: s.unwrap(upper), Witness: slope.Witness[E]{Rounds: w.Rounds}}
	for _, flag := range w.Flags {
		own := slope.Flag[E]{Heights: flag.Heights}
		if flag.Basis.Field() != nil {
			if fault := check.Field(s.e, "a flag", flag.Basis.Field()); fault != nil {
				return fault
			}
			own.Basis = raw.Mat(flag.Basis)
		}
		step.Witness.Flags = append(step.Witness.Flags, own)
	}
	if w.Prime == 0 {
		return s.plain().check(ratio, s.unwrap(lower), step)
	}
	if s.domain == nil {
		return fmt.Errorf("it names a prime, and %v is neither Q nor a simple extension of Q", s.e.Field)
	}
	m, fault := s.domain.NewMap(w.Prime, w.Root)
	if fault != nil {
		return fault
	}
	v := s.modulo(m)
	if v == nil {
		return errDenominator
	}
	return v.check(ratio, s.unwrap(lower), step)
}

func (s *session[E]) unwrap(spaces []*matrix.Subspace[E]) (plain []slope.Subspace[E]) {
	for _, space := range spaces {
		own := raw.Subspace(space)
		plain = append(plain, slope.Subspace[E]{Pivots: own.Pivots, Free: own.Free, Tail: linalg.AsDense(s.e, own.Tail)})
	}
	return plain
}
