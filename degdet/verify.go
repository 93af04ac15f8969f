package degdet

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// ErrCertificate reports a result that does not prove what it claims. It is the
// same error in every package.
var ErrCertificate = fault.ErrCertificate

// Verify checks that result proves the degree of a under the costs, or that a
// is singular, and that its vertex is optimal if it has one. It returns nil
// only if so. Otherwise the error says which check failed and matches
// [ErrCertificate]. Input that [Compute] refuses gives the same error here, and
// a check past the default memory limit gives [matrix.ErrTooLarge].
//
// Of a singular result it also checks the deficiency, Shrunk.Dim() − Image.Dim(),
// against the witness that [Compute] gives. A result without a witness proves
// only that the deficiency is at least that.
//
// It uses exact linear algebra only, and no randomness. It costs the product
// S·A·T and one elimination of the witness. [Compute] uses the same elimination,
// and the same code to form the leading matrix of its answer.
func Verify[E any](a *matrix.Space[E], costs []int64, result *Result[E]) error {
	return VerifyContext(context.Background(), a, costs, result, nil)
}

// VerifyContext is [Verify] under a context, and the Workers and MemoryLimit of opts.
func VerifyContext[E any](ctx context.Context, a *matrix.Space[E], costs []int64, result *Result[E], opts *Options) error {
	return verify(ctx, a, costs, opts, func(v verifier[E], prices pricing) error { return v.check(raw.Space(a), prices, result) })
}

// VerifyBig is [Verify] for the costs that [ComputeBig] takes.
func VerifyBig[E any](a *matrix.Space[E], costs []*big.Int, result *Result[E]) error {
	return VerifyBigContext(context.Background(), a, costs, result, nil)
}

// VerifyBigContext is [VerifyBig] under a context, and the Workers and MemoryLimit of opts.
func VerifyBigContext[E any](ctx context.Context, a *matrix.Space[E], costs []*big.Int, result *Result[E], opts *Options) error {
	return verify(ctx, a, costs, opts, func(v verifier[E], prices pricing) error { return v.check(raw.Space(a), prices, result) })
}

// verify runs a check within the limits, and labels the fault that it finds.
func verify[E any, C int64 | *big.Int](ctx context.Context, a *matrix.Space[E], costs []C, opts *Options, prove func(verifier[E], pricing) error) (err error) {
	prices, err := checkInput(a, costs)
	if err != nil {
		return err
	}
	defer work.Catch("degdet", &err)
	r, err := newRun(ctx, opts)
	if err != nil {
		return err
	}
	if fault := prove(verifier[E]{ctx, r.rankOptions(), kernel.New(a.Field(), r.env)}, prices); fault != nil {
		return fmt.Errorf("degdet: %w: %w", ErrCertificate, fault)
	}
	return nil
}

type verifier[E any] struct {
	ctx    context.Context
	limits *ncrank.Options
	e      *kernel.Engine[E]
}

func (v verifier[E]) check(s *linalg.Space[E], costs pricing, r *Result[E]) error {
	if r == nil {
		return errors.New("the result is missing")
	}
	if r.Singular {
		return v.checkSingular(s, r)
	}
	if err := v.checkForm(s.Rows, r); err != nil {
		return err
	}
	if bound := objective(r.Alpha, r.Beta); bound.Cmp(r.Degree) != 0 {
		return fmt.Errorf("the potentials give the degree %v, not %v", bound, r.Degree)
	}
	leading, err := leadingMatrix(v.e, s, costs, r)
	if err != nil {
		return fmt.Errorf("upper bound: %w", err)
	}
	// Full rank also shows that S and T are invertible.
	nothing := matrix.CoordinateSubspace(v.e.Field, s.Rows)
	if err := v.checkRank(leading, nothing, nothing, r.Witness); err != nil {
		return fmt.Errorf("the leading matrix is not shown to have full rank: %w", err)
	}
	if r.Vertex != nil {
		if err := v.checkVertex(leading, r.Vertex); err != nil {
			return fmt.Errorf("vertex: %w", err)
		}
	}
	return nil
}

func (v verifier[E]) checkSingular(s *linalg.Space[E], r *Result[E]) error {
	if r.Degree != nil || r.Vertex != nil {
		return errors.New("a singular result has a degree or a vertex")
	}
	if err := check.Maps(v.e, s, r.Shrunk, r.Image); err != nil {
		return err
	}
	if r.Image.Dim() >= r.Shrunk.Dim() {
		return fmt.Errorf("a subspace of dimension %d with an image of dimension %d is not shrunk", r.Shrunk.Dim(), r.Image.Dim())
	}
	if r.Witness.Values == nil {
		return nil
	}
	if err := v.checkRank(s, r.Shrunk, r.Image, r.Witness); err != nil {
		return fmt.Errorf("the deficiency is not shown to be %d: %w", r.Shrunk.Dim()-r.Image.Dim(), err)
	}
	return nil
}

func (v verifier[E]) checkForm(n int, r *Result[E]) error {
	if r.Degree == nil {
		return errors.New("the degree is missing")
	}
	if len(r.Alpha) != n || len(r.Beta) != n || slices.Contains(r.Alpha, nil) || slices.Contains(r.Beta, nil) {
		return fmt.Errorf("the potentials are not two lists of %d integers", n)
	}
	for _, m := range []*matrix.Dense[E]{r.S, r.T} {
		if m == nil {
			continue
		}
		if rows, cols := m.Dims(); rows != n || cols != n || !field.Same(m.Field(), v.e.Field) {
			return fmt.Errorf("a change of basis is %d×%d over %v, not %d×%d over %v", rows, cols, m.Field(), n, n, v.e.Field)
		}
	}
	return nil
}

// checkRank checks that the witness attains the bound on the nc-rank of s that
// the subspaces give.
func (v verifier[E]) checkRank(s *linalg.Space[E], shrunk, image *matrix.Subspace[E], w ncrank.Witness[E]) error {
	err := ncrank.VerifyContext(v.ctx, raw.WrapSpace(v.e, s), &ncrank.Result[E]{
		Rank: s.Cols - shrunk.Dim() + image.Dim(), Shrunk: shrunk, Image: image, Witness: w,
		CommutativeWitness: ncrank.Witness[E]{Size: 1, Values: matrix.NewDense(v.e.Field, 0, 1, nil)},
	}, v.limits)
	if !errors.Is(err, ncrank.ErrCertificate) {
		return work.Propagate(err)
	}
	return err
}

// checkVertex checks that u is a vertex of the nc-Newton polytope of the
// leading matrix, which is the optimal face of the whole polytope.
func (v verifier[E]) checkVertex(leading *linalg.Space[E], u *Vertex[E]) error {
	if len(u.Uses) != leading.Vars {
		return fmt.Errorf("it has %d coordinates for %d variables", len(u.Uses), leading.Vars)
	}
	if u.Proof == nil || u.Proof.Singular || u.Proof.Vertex != nil {
		return errors.New("its proof is missing, or is not a plain degree")
	}
	face, costs, degree, err := isolate(v.e, leading, u)
	if err != nil {
		return err
	}
	if err := v.check(face, costs, u.Proof); err != nil {
		return err
	}
	if u.Proof.Degree.Cmp(degree) != 0 {
		return errors.New("its proof is for another point")
	}
	return nil
}

// uses returns the coordinate of a variable, or of linalg.Constant.
func (u *Vertex[E]) uses(variable int) *int {
	if variable == linalg.Constant {
		return &u.Constant
	}
	return &u.Uses[variable]
}

// isolate returns the part of a space that u uses, and costs for it under which
// no integer point but u has the returned degree.
//
// No coordinate passes the rank of its coefficient. The variables that stay
// below it are the digits of a number. All the others share the leading digit,
// which is right only if each is at its rank.
func isolate[E any](e *kernel.Engine[E], s *linalg.Space[E], u *Vertex[E]) (face *linalg.Space[E], costs pricing, degree *big.Int, err error) {
	face = restrict(e, s, func(variable int) bool { return *u.uses(variable) != 0 })
	rank, total := ranks(e, face), 0
	var partial, full []int
	for variable := linalg.Constant; variable < s.Vars; variable++ {
		uses := *u.uses(variable)
		switch total += uses; {
		case uses < 0 || uses > rank[variable]:
			return nil, nil, nil, fmt.Errorf("it uses variable %d %d times, and the leading coefficient has rank %d", variable, uses, rank[variable])
		case uses == 0:
		case uses < rank[variable]:
			partial = append(partial, variable)
		default:
			full = append(full, variable)
		}
	}
	if total != s.Rows {
		return nil, nil, nil, fmt.Errorf("its coordinates add up to %d, not %d", total, s.Rows)
	}
	e.Env.Reserve("the costs of a vertex", float64(len(rank))*float64(len(partial)))
	costs, top := placeValues(s.Vars, partial, rank)
	degree = new(big.Int)
	for _, variable := range full {
		costs.of(variable).Set(top)
	}
	for variable := range rank {
		addMultiple(degree, costs.of(variable), *u.uses(variable))
	}
	return face, costs, degree, nil
}

// placeValues returns the costs under which the uses of the given variables are
// the digits of the degree, the most significant first, and the next place value.
func placeValues(vars int, digits []int, rank map[int]int) (pricing, *big.Int) {
	costs, value := newPricing(vars), big.NewInt(1)
	for _, variable := range slices.Backward(digits) {
		costs.of(variable).Set(value)
		value.Mul(value, big.NewInt(int64(rank[variable]+1)))
	}
	return costs, value
}
