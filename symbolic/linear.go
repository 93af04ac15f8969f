package symbolic

import (
	"context"
	"errors"
	"slices"

	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Write the matrix as a sum of monomials times constant matrices, and give each
// monomial a variable of its own. That can only raise the rank, and so can letting
// the variables not commute. A shrunk subspace of this linear matrix is therefore an
// upper bound. It is the rank for networks of conductances, for mixed matrices, and
// wherever a dependence has constant coefficients.

// linearForm is that linear matrix: a space that was given, or a list of terms.
type linearForm struct {
	space            any
	rows, cols, vars int
	terms            []linalg.Term[any]
}

// linearBudget is enough to multiply out entries that are written as sums of terms.
func (m *model) linearBudget() float64 { return 1<<16 + 48*float64(len(m.gates)) }

// linearForm returns nil if the entries are too long to multiply out.
func (m *model) linearForm(budget float64) *linearForm {
	form := &linearForm{space: m.source.space, rows: m.source.rows, cols: m.source.cols}
	if form.space != nil {
		return form
	}
	const bytesPerTerm = 120
	x, count := m.expander(budget), 0.0
	for _, g := range m.entries.Value {
		count += float64(len(x.expand(g)))
	}
	if x.Spent() || count > budget+4*float64(len(m.entries.Value)) || !m.env.Allows(bytesPerTerm*count) {
		return nil
	}
	form.terms = make([]linalg.Term[any], 0, int(count))
	byKey, byGate := map[string]int{"": linalg.Constant}, map[int32][]int{}
	for i := range form.rows {
		m.env.Check()
		cols, gates := m.entries.Row(i)
		for k, g := range gates {
			p, variables := x.expand(g), byGate[g]
			for n, term := range p {
				if n == len(variables) {
					key := term.Monomial.Key()
					if _, seen := byKey[key]; !seen {
						byKey[key] = len(byKey) - 1
					}
					variables = append(variables, byKey[key])
					byGate[g] = variables
				}
				linear := linalg.Term[any]{Var: variables[n], Row: i, Col: int(cols[k]), Coef: term.Coef}
				form.terms = append(form.terms, linear)
			}
		}
	}
	form.vars = len(byKey) - 1
	return form
}

// escapes follows one vector along the second Wong sequence. If a shrunk subspace
// proves the rank of the value B, it holds the kernel of B, and with each vector v
// every solution of B·x = C·v, where C is any other value. So each such system has a
// solution. Finding one that has none costs far less than the whole sequence.
func (x *imageIn[X]) escapes(s *sampler) bool {
	const steps = 4 // the first never fails, and rotations that do not commute fail the second
	e, live := x.engine, x.model.live()
	factors, _ := linalg.Factor(e, linalg.Settle(e, x.matrix))
	vector, side := e.Blank(x.matrix.Cols, 1), e.Zeros(x.matrix.Rows(), 1)
	for step := 0; ; step++ {
		for j := range vector.Data {
			vector.Data[j] = x.draw(s)
		}
		if solved := factors.Solve(vector, side); !solved || step == steps {
			return !solved
		}
		for symbol := range x.symbols {
			if live[symbol] && !x.model.extra(int32(symbol)).algebraic() {
				x.symbols[symbol] = x.draw(s)
			}
		}
		if _, defined := x.run(); !defined {
			return false
		}
		for i := range side.Data {
			cols, gates := x.model.entries.Row(i)
			side.Data[i] = e.Zero()
			for k, g := range gates {
				side.Data[i] = e.Add(side.Data[i], e.Mul(x.values[g], vector.Data[cols[k]]))
			}
		}
	}
}

// Budgets for a shrunk subspace.
const (
	subspaceEntries = 1 << 27 // of its basis
	nonlinearGates  = 1 << 19 // that are multiplied out; linear entries have no limit
)

// linear reports whether every entry has degree at most 1, judged by its form.
func (m *model) linear() bool {
	return !slices.ContainsFunc(m.degrees(everySymbol).gates, func(s size) bool { return s.above > 1 || s.below > 0 })
}

func (s *search) byShrunkSubspace(at image, rank int) (proof, error) {
	tooWide := float64(rank)*float64(s.source.cols-rank) > subspaceEntries*s.opts.effort()
	tooLong := float64(len(s.gates)) > nonlinearGates*s.opts.effort() && !s.linear()
	if tooWide || tooLong || at.escapes(s.sampler) {
		return proof{}, nil
	}
	form := s.linearForm(s.linearBudget() * s.opts.effort())
	if form == nil {
		return proof{}, nil
	}
	shrunk, image, err := s.source.ground.shrink(s.ctx, form, rank, s.opts)
	if s.env.Check(); shrunk == nil {
		if errors.Is(err, context.Canceled) || errors.Is(err, matrix.ErrTooLarge) {
			err = nil // the bound is too high, or too costly
		}
		return proof{}, err
	}
	return proof{method: ByShrunkSubspace, shrunk: shrunk, image: image}, nil
}

func (t typedField[E]) space(e *kernel.Engine[E], form *linearForm) *matrix.Space[E] {
	if form.space != nil {
		return form.space.(*matrix.Space[E])
	}
	return raw.WrapSpace(e, linalg.NewSpace(e, form.rows, form.cols, form.vars, openTerms[E](form.terms)))
}

// shrink returns the subspaces if the nc-rank is the given rank. Then a point with
// scalars proves it, so the search is stopped as soon as it needs matrices.
func (t typedField[E]) shrink(ctx context.Context, form *linearForm, rank int, opts *Options) (_, _ any, err error) {
	largestBlowUp := 1
	if modular.Order(t.f) < 1<<20 && min(form.rows, form.cols) <= 200 {
		largestBlowUp = 3 // a small field has unlucky points
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	result, err := ncrank.Compute(ctx, t.space(kernel.New(t.f, opts.env(ctx)), form), &ncrank.Options{
		Seed: opts.Seed, Workers: opts.Workers, MemoryLimit: opts.MemoryLimit,
		Progress: func(p ncrank.Progress) {
			if p.Lower > rank || p.BlowUp > largestBlowUp {
				stop()
			}
		},
	})
	if err != nil || result.Rank != rank {
		return nil, nil, err
	}
	return result.Shrunk, result.Image, nil
}

// deficiency checks that the form sends shrunk into image, and returns by how much
// the first is larger.
func (t typedField[E]) deficiency(env *work.Env, form *linearForm, shrunk, image any) (int, error) {
	e, from, to := kernel.New(t.f, env), shrunk.(*matrix.Subspace[E]), image.(*matrix.Subspace[E])
	if err := check.Maps(e, raw.Space(t.space(e, form)), from, to); err != nil {
		return 0, err
	}
	return from.Dim() - to.Dim(), nil
}
