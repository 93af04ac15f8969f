package degdet

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// VerifyMinors checks that minors proves the greatest degree of a minor of each
// size, and that there are no larger minors. Its errors are those of [Verify].
//
// For each dual it costs the product S·A·T and one elimination of a witness.
func VerifyMinors[E any](a *matrix.Space[E], costs []int64, minors *Minors[E]) error {
	return VerifyMinorsContext(context.Background(), a, costs, minors, nil)
}

// VerifyMinorsContext is [VerifyMinors] under a context, and the Workers and MemoryLimit of opts.
func VerifyMinorsContext[E any](ctx context.Context, a *matrix.Space[E], costs []int64, minors *Minors[E],
	opts *Options,
) (err error) {
	if err := checkCosts(a, costs); err != nil {
		return err
	}
	defer work.Catch("degdet", &err)
	r, err := newRun(ctx, opts)
	if err != nil {
		return err
	}
	if fault := checkMinors(r, kernel.New(a.Field(), r.env), raw.Space(a), pricingOf(costs), minors); fault != nil {
		return fmt.Errorf("degdet: %w: %w", ErrCertificate, fault)
	}
	return nil
}

func checkMinors[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs pricing, m *Minors[E]) error {
	if m == nil {
		return errors.New("the result is missing")
	}
	checkRank := func(s *linalg.Space[E], rank *ncrank.Result[E]) error {
		return work.Propagate(ncrank.VerifyContext(r.ctx, raw.WrapSpace(e, s), rank, r.rankOptions()))
	}
	if err := checkRank(s, m.Rank); err != nil {
		return fmt.Errorf("the rank of the space: %w", err)
	}
	for k, d := range m.Duals {
		var leading *linalg.Space[E]
		err := d.checkBases(e, s)
		if err == nil {
			leading, err = d.leading(e, s, costs)
		}
		if err == nil {
			err = checkRank(leading, d.Leading)
		}
		if err != nil {
			return fmt.Errorf("dual %d: %w", k, err)
		}
	}
	degrees, err := provenDegrees(m.Duals)
	if err != nil {
		return err
	}
	if len(degrees) != m.Rank.Rank {
		return fmt.Errorf("the duals reach size %d, and the rank is %d", len(degrees), m.Rank.Rank)
	}
	equal := func(due, stated *big.Int) bool { return stated != nil && due.Cmp(stated) == 0 }
	if !slices.EqualFunc(degrees, m.Degrees, equal) {
		return fmt.Errorf("the duals give the degrees %v", degrees)
	}
	return nil
}

// checkBases checks the shapes in a dual, and that its changes of basis are invertible.
func (d *MinorDual[E]) checkBases(e *kernel.Engine[E], s *linalg.Space[E]) error {
	if len(d.Alpha) != s.Rows || len(d.Beta) != s.Cols ||
		slices.Contains(d.Alpha, nil) || slices.Contains(d.Beta, nil) {
		return fmt.Errorf("the potentials are not lists of %d and %d integers", s.Rows, s.Cols)
	}
	for side, m := range []*matrix.Dense[E]{d.S, d.T} {
		if m == nil {
			continue
		}
		if err := check.Field(e, "a change of basis", m.Field()); err != nil {
			return err
		}
		n, entries := []int{s.Rows, s.Cols}[side], raw.Mat(m)
		if entries.Rows != n || entries.Cols != n || linalg.Rank(e, linalg.Vectors[E]{Dense: entries}) < n {
			return fmt.Errorf("a change of basis is not an invertible %d×%d matrix", n, n)
		}
	}
	return nil
}

// provenDegrees returns the degrees that follow from feasible duals whose leading ranks are right.
//
// Say that the degree for size k is known, and that the next dual's bound for k
// is that degree. Then the leading matrix has a k×k minor on the lines of least
// potential. If those include every line whose potential is not the greatest,
// each extension of that minor meets its bound too.
func provenDegrees[E any](duals []MinorDual[E]) ([]*big.Int, error) {
	degrees := zeros(1) // from size 0
	for k, d := range duals {
		known := len(degrees) - 1
		if d.Leading.Rank <= known {
			return nil, fmt.Errorf("dual %d reaches no new size", k)
		}
		if lowered := max(belowGreatest(d.Alpha), belowGreatest(d.Beta)); lowered > known {
			return nil, fmt.Errorf("dual %d has %d potentials below the greatest, and may have %d", k, lowered, known)
		}
		bounds := d.bounds(d.Leading.Rank)
		if bounds[known].Cmp(degrees[known]) != 0 {
			return nil, fmt.Errorf("dual %d is not optimal for size %d", k, known)
		}
		degrees = append(degrees, bounds[known+1:]...)
	}
	return degrees[1:], nil
}

// belowGreatest counts the values that are less than the greatest. There must be one.
func belowGreatest(values []*big.Int) (count int) {
	greatest := slices.MaxFunc(values, (*big.Int).Cmp)
	for _, value := range values {
		if value.Cmp(greatest) < 0 {
			count++
		}
	}
	return count
}
