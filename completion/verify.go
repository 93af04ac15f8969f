package completion

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/extended"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// Verify checks that a has the stated rank at result.Point, that the fields of
// result agree, and that its certificates hold. If result.Certified, a nil
// error proves both bounds. If not, it proves only the bound that Point gives:
// the other side of an NP-hard question has no short proof in general. So nil
// does not prove Exact: [VerifyStrict] tells the two cases apart.
//
// The error says which check failed and matches [ErrCertificate], or
// [matrix.ErrTooLarge] if the check would pass the default memory limit. It
// uses no randomness, and takes about two eliminations. It shares elimination,
// and the split of a matrix into diagonal blocks, with the solvers.
func Verify[E any](a *matrix.Space[E], result *Result[E]) error {
	return VerifyContext(context.Background(), a, result, nil)
}

// VerifyContext is [Verify] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyContext[E any](ctx context.Context, a *matrix.Space[E], result *Result[E], opts *Options) error {
	return verify(ctx, a, opts, func(v verifier[E]) error {
		_, err := v.checkResult(result)
		return err
	})
}

// VerifyDecision checks decision.Result as [Verify] does, and that the answer
// follows from it. A nil error proves every Yes. It proves a No if the result
// is Certified; [VerifyDecisionStrict] returns nil only for an answer that is proved.
func VerifyDecision[E any](a *matrix.Space[E], decision *Decision[E]) error {
	return VerifyDecisionContext(context.Background(), a, decision, nil)
}

// VerifyDecisionContext is [VerifyDecision] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyDecisionContext[E any](ctx context.Context, a *matrix.Space[E], decision *Decision[E], opts *Options) error {
	return verify(ctx, a, opts, func(v verifier[E]) error {
		_, err := v.checkDecision(decision)
		return err
	})
}

type verifier[E any] struct {
	e     *kernel.Engine[E]
	space *linalg.Space[E]
}

func verify[E any](ctx context.Context, a *matrix.Space[E], opts *Options, prove func(verifier[E]) error) error {
	_, err := run(ctx, a, opts, func(j *job[E]) (*struct{}, error) {
		if fault := prove(verifier[E]{j.e, j.space}); fault != nil {
			return nil, fmt.Errorf("%w: %w", ErrCertificate, fault)
		}
		return nil, nil
	})
	return err
}

// checkResult returns the bound that the certificates prove, on the side that the point does not.
func (v verifier[E]) checkResult(r *Result[E]) (proven int, err error) {
	if err := v.checkFields(r); err != nil {
		return 0, err
	}
	large, points, err := v.unpack(r, r.Point)
	if err != nil {
		return 0, err
	}
	if rank := large.Rank(points[0]); rank != r.Rank {
		return 0, fmt.Errorf("the rank at the point is %d, not %d", rank, r.Rank)
	}
	if r.Maximum {
		return v.checkUpper(r)
	}
	return len(r.Independent), v.checkLower(r)
}

// checkFields checks that the numbers and flags of a result agree.
func (v verifier[E]) checkFields(r *Result[E]) error {
	if r == nil {
		return errors.New("the result is missing")
	}
	full, reached := min(v.space.Rows, v.space.Cols), r.Upper
	if r.Maximum {
		reached = r.Lower
	}
	switch {
	case r.Lower < 0 || r.Lower > r.Upper || r.Upper > full:
		return fmt.Errorf("the bounds %d and %d are not in order between 0 and %d", r.Lower, r.Upper, full)
	case r.Rank != reached:
		return fmt.Errorf("the rank is %d, and the bound that it stands for is %d", r.Rank, reached)
	case r.Exact != (r.Lower == r.Upper):
		return fmt.Errorf("the bounds are %d and %d, and Exact is %t", r.Lower, r.Upper, r.Exact)
	case !(r.ErrorBound >= 0 && r.ErrorBound <= 1) || r.Exact != (r.ErrorBound == 0):
		return fmt.Errorf("the error bound is %g, and Exact is %t", r.ErrorBound, r.Exact)
	}
	return nil
}

// unpack checks the form of points that go with r.
func (v verifier[E]) unpack(r *Result[E], lists ...[]E) (large extended.Space[E], points []linalg.Point[E], err error) {
	if r.Modulus != nil && !r.Closure {
		return nil, nil, errors.New("the point is in an extension, and the result is not for the closure")
	}
	var values, modulus []E
	for _, list := range lists {
		if values, modulus, err = check.Point(v.e, v.space.Vars, list, r.Modulus); err != nil {
			return nil, nil, err
		}
		points = append(points, pointOf(v.space, values))
	}
	if large, err = extended.New(v.e, v.space, modulus); err != nil {
		return nil, nil, fmt.Errorf("the modulus makes no field: %w", err)
	}
	return large, points, nil
}

func (v verifier[E]) checkUpper(r *Result[E]) (proven int, err error) {
	proven = min(v.space.Rows, v.space.Cols)
	if r.Shrunk != nil {
		if !field.Same(r.Shrunk.Field(), v.e.Field) || r.Shrunk.Ambient() != v.space.Cols {
			return 0, fmt.Errorf("upper bound: the subspace is not one of %v^%d", v.e.Field, v.space.Cols)
		}
		image := v.space.Image(v.e, raw.Subspace(r.Shrunk))
		proven = min(proven, v.space.Cols-r.Shrunk.Dim()+image.Dim())
	}
	if r.Certified && r.Upper < proven {
		return 0, fmt.Errorf("upper bound: the certificate proves %d, not %d", proven, r.Upper)
	}
	return proven, nil
}

func (v verifier[E]) checkLower(r *Result[E]) error {
	if r.Certified && r.Lower > len(r.Independent) {
		return fmt.Errorf("lower bound: the certificate proves %d, not %d", len(r.Independent), r.Lower)
	}
	if len(r.Independent) == 0 {
		return nil
	}
	turn := slices.Repeat([]int{none}, v.space.Rows)
	for k, row := range r.Independent {
		if row < 0 || row >= len(turn) {
			return fmt.Errorf("lower bound: row %d is not in the matrix", row)
		}
		turn[row] = k
	}
	count := 0
	for _, b := range splitBlocks(v.e, v.space) {
		rows := slices.DeleteFunc(dense.Count(len(b.rows)), func(i int) bool { return turn[b.rows[i]] == none })
		slices.SortFunc(rows, func(x, y int) int { return turn[b.rows[x]] - turn[b.rows[y]] })
		if k := v.firstDependent(b.space, rows); k != none {
			return fmt.Errorf("lower bound: the constant part of row %d depends on the rows before it", b.rows[rows[k]])
		}
		count += len(rows)
	}
	if count < len(r.Independent) {
		return errors.New("lower bound: a listed row is zero, or is listed twice")
	}
	return nil
}

// firstDependent is dependentPrefix for the listed rows of a space, on the
// columns in which they have had no variable yet.
func (v verifier[E]) firstDependent(space *linalg.Space[E], rows []int) int {
	turn := slices.Repeat([]int{len(rows)}, space.Rows)
	for k, row := range rows {
		turn[row] = k
	}
	// A column is spoilt from the turn of its first variable on.
	spoilt := slices.Repeat([]int{len(rows)}, space.Cols)
	for term := range space.Terms(v.e) {
		if term.Var != linalg.Constant {
			spoilt[term.Col] = min(spoilt[term.Col], turn[term.Row])
		}
	}
	_, rank := ascending(spoilt)
	m := v.e.Zeros(len(rows), space.Cols)
	for term := range space.Terms(v.e) {
		if term.Var == linalg.Constant && turn[term.Row] < len(rows) {
			m.Set(turn[term.Row], space.Cols-1-rank[term.Col], term.Coef)
		}
	}
	slices.Sort(spoilt)
	return dependentPrefix(v.e, m, func(k int) int {
		gone, _ := slices.BinarySearch(spoilt, k+1)
		return space.Cols - gone
	})
}

// dependentPrefix returns the first row k of m that, on the first known(k)
// columns, is a combination of the rows above it, or none. It uses m up.
func dependentPrefix[E any](e *kernel.Engine[E], m kernel.Mat[E], known func(k int) int) int {
	lu := dense.Factor(e, m)
	for k := range m.Rows {
		if k == lu.Rank || lu.RowOrder[k] != k || lu.ColOrder[k] >= known(k) {
			return k
		}
	}
	return none
}

// checkDecision returns the bound that checkResult does.
func (v verifier[E]) checkDecision(d *Decision[E]) (proven int, err error) {
	if d == nil {
		return 0, errors.New("the decision is missing")
	}
	if proven, err = v.checkResult(d.Result); err != nil {
		return 0, err
	}
	want := decide(d.Result, d.Threshold)
	if d.Second != nil {
		if err := v.checkDeterminants(d); err != nil {
			return 0, err
		}
		want.Answer, want.ErrorBound = Yes, 0
	}
	if d.Answer != want.Answer || d.ErrorBound != want.ErrorBound {
		return 0, fmt.Errorf("the answer is %q with error bound %g, and the result gives %q with %g",
			d.Answer, d.ErrorBound, want.Answer, want.ErrorBound)
	}
	return proven, nil
}

func (v verifier[E]) checkDeterminants(d *Decision[E]) error {
	if n := v.space.Rows; n != v.space.Cols || d.Threshold != n-1 || d.Result.Maximum || !d.Result.Closure {
		return errors.New("a second point proves only that a square matrix is singular over the closure")
	}
	large, points, err := v.unpack(d.Result, d.Result.Point, d.Second)
	if err != nil {
		return err
	}
	if slices.EqualFunc(large.Det(points[0]), large.Det(points[1]), v.e.Equal) {
		return errors.New("the two points have the same determinant")
	}
	return nil
}
