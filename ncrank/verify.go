package ncrank

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/extended"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/minor"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// ErrCertificate reports a result that does not prove what it claims. It is the
// same error in every package.
var ErrCertificate = fault.ErrCertificate

// Verify checks that result proves the nc-rank of a, and its lower bound on
// the commutative rank. It returns nil only if it does. Otherwise the error
// says which check failed and matches [ErrCertificate], or [matrix.ErrTooLarge]
// if the check would pass the default memory limit.
//
// It uses exact linear algebra only: chance plays no part in its verdict. It
// costs one elimination for each witness, and the product of each coefficient
// with the shrunk subspace. It does not check that this subspace is the smallest.
// A [Cover] costs about as much as finding it did without [Options.Quick].
// It shares its eliminations with the search, but follows no Wong sequence.
func Verify[E any](a *matrix.Space[E], result *Result[E]) error {
	return VerifyContext(context.Background(), a, result, nil)
}

// VerifyContext is [Verify] under a context, and the Workers and MemoryLimit of opts.
func VerifyContext[E any](ctx context.Context, a *matrix.Space[E], result *Result[E], opts *Options) (err error) {
	if a.Field() == nil {
		return errNoSpace
	}
	defer work.Catch("ncrank", &err)
	v := &verifier[E]{e: kernel.New(a.Field(), opts.env(ctx)), space: raw.Space(a)}
	v.e.Env.Check()
	if fault := v.check(result); fault != nil {
		return fmt.Errorf("ncrank: %w: %w", ErrCertificate, fault)
	}
	return nil
}

type verifier[E any] struct {
	e     *kernel.Engine[E]
	space *linalg.Space[E]
}

func (v *verifier[E]) check(r *Result[E]) error {
	if r == nil || r.Cover == nil && (r.Shrunk == nil || r.Image == nil) {
		return errors.New("the result or one of its subspaces is missing")
	}
	if r.Cover != nil && (r.Shrunk != nil || r.Image != nil) {
		return errors.New("the result has both a cover and a subspace")
	}
	if r.CommutativeRank < 0 || r.CommutativeRank > r.Rank {
		return fmt.Errorf("the commutative rank %d is not between 0 and the rank %d", r.CommutativeRank, r.Rank)
	}
	var witnessed bool
	var err error
	if r.Cover == nil {
		err = v.checkUpper(r)
	} else if witnessed, err = v.checkCover(r); err != nil {
		err = fmt.Errorf("upper bound: %w", err)
	}
	if err != nil {
		return err
	}
	if witnessed {
		_, _, err = v.unpack(r.Witness)
	} else {
		err = v.checkLower(r.Witness, r.Rank)
	}
	if err != nil {
		return fmt.Errorf("lower bound: %w", err)
	}
	if r.CommutativeWitness.Size != 1 {
		return fmt.Errorf("commutative rank: the witness has size %d, not 1", r.CommutativeWitness.Size)
	}
	if !sameWitness(r.Witness, r.CommutativeWitness) {
		if err := v.checkLower(r.CommutativeWitness, r.CommutativeRank); err != nil {
			return fmt.Errorf("commutative rank: %w", err)
		}
	}
	return nil
}

func sameWitness[E any](a, b Witness[E]) bool {
	return a.Size == b.Size && a.Prime == b.Prime && a.Root == b.Root &&
		slices.Equal(a.Vars, b.Vars) && a.Values.Equal(b.Values) && a.Modulus.Equal(b.Modulus)
}

func (v *verifier[E]) checkUpper(r *Result[E]) error {
	if err := check.Maps(v.e, v.space, r.Shrunk, r.Image); err != nil {
		return fmt.Errorf("upper bound: %w", err)
	}
	if bound := v.space.Cols - r.Shrunk.Dim() + r.Image.Dim(); bound != r.Rank {
		return fmt.Errorf("upper bound: subspaces of dimensions %d and %d bound the rank by %d, not %d", r.Shrunk.Dim(), r.Image.Dim(), bound, r.Rank)
	}
	return nil
}

func (v *verifier[E]) checkLower(w Witness[E], claim int) error {
	p, modulus, err := v.unpack(w)
	if err != nil {
		return err
	}
	space, _ := minor.Compact(v.space)
	rank, need := 0, w.Size*(claim-1)+1
	if w.Prime != 0 {
		rank, err = rankModulo(v.e, space, p, w.Prime, w.Root, need)
	} else {
		rank, err = rankOver(v.e, space, p, modulus, need)
	}
	if err != nil {
		return err
	}
	if rank < need {
		return fmt.Errorf("the witness of size %d has rank %d, and rank %d needs %d", w.Size, rank, claim, need)
	}
	return nil
}

// unpack checks the form of a witness.
func (v *verifier[E]) unpack(w Witness[E]) (p linalg.Point[E], modulus []E, err error) {
	if w.Values == nil {
		return p, nil, errors.New("the witness has no values")
	}
	if err := check.Field(v.e, "the witness", w.Values.Field()); err != nil {
		return p, nil, err
	}
	if limit := max(1, min(v.space.Rows, v.space.Cols)); w.Size < 1 || w.Size > limit || w.Size > 1 && len(w.Vars) == 0 {
		return p, nil, fmt.Errorf("a blow-up of size %d with %d variables is never needed for this matrix", w.Size, len(w.Vars))
	}
	for k, variable := range w.Vars {
		if variable < 0 || variable >= v.space.Vars || k > 0 && variable <= w.Vars[k-1] {
			return p, nil, fmt.Errorf("the witness lists variable %d out of order, or past the matrix's %d", variable, v.space.Vars)
		}
	}
	if w.Prime == 0 && w.Root != 0 || w.Prime != 0 && w.Modulus != nil {
		return p, nil, errors.New("the witness has a root without a prime, or a prime with a modulus")
	}
	if modulus, err = check.ModulusRow(v.e, w.Modulus); err != nil {
		return p, nil, err
	}
	values := raw.Mat(w.Values)
	if width := float64(w.Size) * float64(w.Size) * float64(max(1, len(modulus)-1)); values.Rows != len(w.Vars) || float64(values.Cols) != width {
		return p, nil, fmt.Errorf("the witness has %d×%d values, and needs %d×%.0f", values.Rows, values.Cols, len(w.Vars), width)
	}
	return linalg.Point[E]{Size: w.Size, Vars: w.Vars, Entries: v.e.Clone(values).Data}, modulus, nil
}

// rankOver returns the rank at a point, or any rank from enough on.
func rankOver[E any](e *kernel.Engine[E], space *linalg.Space[E], p linalg.Point[E], modulus []E, enough int,
) (int, error) {
	if rank, ok := sparseRank(e, space, p, modulus, enough); ok {
		return rank, nil
	}
	large, err := extended.New(e, space, modulus)
	if err != nil {
		return 0, fmt.Errorf("the modulus makes no field: %w", err)
	}
	return large.Rank(p), nil
}

// rankModulo is rankOver after a reduction. It is not generic, for the same reason as liftInDomain.
//
//go:noinline
func rankModulo(engine, space, point any, prime, root uint64, enough int) (int, error) {
	switch e := engine.(type) {
	case *kernel.Engine[*big.Rat]:
		return reducedRank(e, space, point, prime, root, enough)
	case *kernel.Engine[[]*big.Rat]:
		return reducedRank(e, space, point, prime, root, enough)
	}
	return 0, errors.New("the witness is modulo a prime, and the field has no such reduction")
}

func reducedRank[E any](e *kernel.Engine[E], space, point any, prime, root uint64, enough int) (int, error) {
	word, reduced, residues, err := reduce(e, space.(*linalg.Space[E]), point.(linalg.Point[E]), prime, root)
	if err != nil {
		return 0, err
	}
	return rankOver(word, reduced, residues, nil, enough)
}

// reduce returns the space and a point modulo a prime.
func reduce[E any](e *kernel.Engine[E], space *linalg.Space[E], p linalg.Point[E], prime, root uint64) (
	word *kernel.Engine[uint64], reduced *linalg.Space[uint64], residues linalg.Point[uint64], err error,
) {
	domain := modular.DomainOf(e.Field)
	if domain == nil {
		return nil, nil, residues, fmt.Errorf("the witness is modulo a prime, and %v has no such reduction", e.Field)
	}
	m, err := domain.NewMap(prime, root)
	if err != nil {
		return nil, nil, residues, fmt.Errorf("no reduction modulo %d: %w", prime, err)
	}
	residues = linalg.Point[uint64]{Size: p.Size, Vars: p.Vars}
	word, reduced, ok := linalg.Modulo(e, space, m)
	if ok {
		residues.Entries, ok = linalg.MapValues(word, p.Entries, modular.Reducer[E](m))
	}
	if !ok {
		return nil, nil, residues, fmt.Errorf("the prime %d divides a denominator", prime)
	}
	return word, reduced, residues, nil
}
