package symbolic

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Verify checks all that result claims about a, and returns nil only if it holds.
// Otherwise the error says which check failed and matches [ErrCertificate], or
// [matrix.ErrTooLarge] if the check would pass a limit.
//
// The lower bound and any upper bound are checked exactly, and the list of
// assumptions must be the one that a needs. If there is no upper bound, nothing
// short proves the rank. Verify then tries random points of its own, until a greater
// rank would have escaped them with a chance of at most ErrorBound.
func Verify[E any](a *Matrix[E], result *Result[E]) error {
	return VerifyContext(context.Background(), a, result, nil)
}

// VerifyContext is [Verify] under a context, and with options. It ignores Quick.
func VerifyContext[E any](ctx context.Context, a *Matrix[E], result *Result[E], opts *Options) (err error) {
	defer work.Catch("symbolic", &err)
	_, _, err = verified(ctx, a, result, opts)
	return public(err)
}

func verified[E any](ctx context.Context, a *Matrix[E], result *Result[E], opts *Options) (*search, *claim, error) {
	own := *opts.orDefault()
	own.Seed = ^own.Seed // so that the points are not those of the search
	s, err := newSearch(ctx, a.contents(), &own)
	if err != nil {
		return nil, nil, err
	}
	c, err := claimOf(a.field, result)
	if err != nil {
		return nil, nil, err
	}
	return s, c, refusal(s.verify(c))
}

// refusal marks a failed check, unless it only met a limit.
func refusal(err error) error {
	if err == nil || errors.Is(err, matrix.ErrTooLarge) {
		return err
	}
	return invalid("%w", err)
}

func (s *search) verify(c *claim) error {
	proved := c.method != Unproved
	switch {
	case !slices.Equal(c.assumptions, s.assumptions):
		return fmt.Errorf("the assumptions must be %q", s.assumptions)
	case c.exact != (proved && len(c.assumptions) == 0):
		return errors.New("a result is exact just if it has an upper bound and no assumptions")
	case proved && c.errorBound != 0, !proved && !validChance(c.errorBound):
		return errors.New("the error bound must be 0 with an upper bound, and else positive and at most 2^-64")
	}
	if err := s.verifyWitness(c); err != nil {
		return err
	}
	if !proved {
		return s.verifyByPoints(c)
	}
	bound, err := s.boundOf(c)
	if err == nil && bound != c.rank {
		err = fmt.Errorf("the upper bound is %d, and the rank is said to be %d", bound, c.rank)
	}
	return err
}

func validChance(chance float64) bool { return chance > 0 && chance <= errorTarget }

func (s *search) verifyWitness(c *claim) error {
	if len(c.rows) != c.rank || len(c.cols) != c.rank || !s.contains(c.minor) {
		return fmt.Errorf("the rows and the columns are not %d each, in order and in range", c.rank)
	}
	witness, err := s.inOwnOrder(c.witness, c.symbols)
	if err != nil {
		return err
	}
	at, err := s.imageAt(witness)
	if err != nil {
		return fmt.Errorf("the witness: %w", err)
	}
	if _, ok := at.evaluate(); !ok {
		return errors.New("the matrix is undefined at the witness")
	}
	if len(at.within(c.minor).rows) < c.rank {
		return errors.New("the submatrix is singular at the witness")
	}
	return nil
}

// inOwnOrder matches the values of a witness to our symbols by name, since the same
// matrix can be written with its variables in another order.
func (m *model) inOwnOrder(p *point, names []string) (*point, error) {
	own, degree := m.symbolNames(), p.degree()
	if len(names) != len(own) || len(p.values) != len(own)*degree {
		return nil, fmt.Errorf("the witness must have a name and a value for each of %d symbols", len(own))
	}
	if slices.Equal(names, own) {
		return p, nil
	}
	places := map[string][]int{}
	for k, name := range names {
		places[name] = append(places[name], k)
	}
	ordered := &point{modulus: p.modulus, prime: p.prime, root: p.root}
	for _, name := range own {
		if len(places[name]) == 0 {
			return nil, fmt.Errorf("the witness has no value for %q", name)
		}
		ordered.values = append(ordered.values, p.values[places[name][0]*degree:][:degree]...)
		places[name] = places[name][1:]
	}
	return ordered, nil
}

func (s *search) verifyByPoints(c *claim) error {
	if s.chance == 1 {
		return errNoBound
	}
	for range trialsFor(s.chance, c.errorBound*(1+1e-9)) {
		at, err := s.next()
		if err != nil {
			return err
		}
		if found := len(at.minor(s.random).rows); found > c.rank {
			return fmt.Errorf("the rank is at least %d, and is said to be %d", found, c.rank)
		}
	}
	return nil
}

// boundOf returns the upper bound that the proof of a claim shows.
func (s *search) boundOf(c *claim) (int, error) {
	effort := verifierFactor * s.opts.effort()
	switch c.method {
	case ByShape:
		return min(s.source.rows, s.source.cols), nil
	case ByCover:
		return s.coverBound(c.cover)
	case ByTutteBerge:
		return s.tutteBergeBound(c.barrier)
	case ByShrunkSubspace:
		form := s.linearForm(effort * s.linearBudget())
		if form == nil {
			return 0, because(matrix.ErrTooLarge, "the entries are too long to multiply out")
		}
		deficiency, err := s.source.ground.deficiency(s.env, form, c.shrunk, c.image)
		return s.source.cols - deficiency, err
	case ByKernel:
		return s.kernelBound(c.proof, (proofSteps+s.linearBudget())*effort)
	case ByGrid:
		holds, afforded := s.onGrid(c.rank, gridSteps*effort)
		if !afforded {
			return 0, because(matrix.ErrTooLarge, "the grid is too large: raise Options.Effort")
		}
		if !holds {
			return 0, errors.New("the rank is greater on the grid")
		}
		return c.rank, nil
	}
	return 0, fmt.Errorf("%.40q is not a method", string(c.method))
}
