package freefield

import (
	"context"
	"errors"
	"fmt"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Verify checks that result proves its verdict on left = right over f. It
// returns nil only if it does. Otherwise the error says which check failed and
// matches [ErrCertificate], unless the input itself is faulty or too large.
//
// It uses no randomness. "Different" costs one evaluation, and "equal" is checked
// by [VerifyRank]. It shares with [Equal] the code that evaluates a formula, and
// the code that turns one into a linear matrix.
func Verify[E any](f field.Field[E], left, right *Formula, result *Result[E]) error {
	return VerifyContext(context.Background(), f, left, right, result, nil)
}

// VerifyContext is [Verify] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyContext[E any](ctx context.Context, f field.Field[E], left, right *Formula, result *Result[E], opts *Options) (err error) {
	defer work.Catch("freefield", &err)
	a, err := difference(f, left, right)
	switch {
	case err != nil:
		return err
	case result == nil || result.Equal && result.Proof == nil || !result.Equal && result.Counterexample == nil:
		return invalid("the result or its evidence is missing")
	case result.Equal && result.Proof.Rank != 0:
		return invalid("the proof gives the difference rank %d, not 0", result.Proof.Rank)
	case result.Equal:
		return VerifyRankContext(ctx, a, result.Proof, opts)
	}
	c, err := compile(a, opts.env(ctx))
	if err != nil {
		return err
	}
	differ, err := c.checkWitness(result.Counterexample)
	if err == nil && !differ {
		return invalid("the two sides agree at the counterexample")
	}
	return err
}

// checkWitness checks that every inverse exists at w, and reports whether the
// first entry is nonzero there.
func (c *circuit[E]) checkWitness(w *Witness[E]) (nonzero bool, err error) {
	found, err := c.outcomeAt(w)
	switch {
	case errors.Is(err, matrix.ErrTooLarge):
		return false, public(err)
	case err != nil:
		return false, invalid("the witness is unusable: %v", err)
	case found.singular != noGate:
		return false, invalid("%s inverts %s, which is singular at the witness", c.subject(found.singular), c.inverted(found.singular).excerpt())
	}
	return found.nonzero, nil
}

// VerifyRank checks that result proves the rank of a, as [Verify] does for an
// identity. It evaluates the entries at one point to see that they are defined,
// builds the linear matrix again, and calls [ncrank.Verify] on that.
func VerifyRank[E any](a *Matrix[E], result *RankResult[E]) error {
	return VerifyRankContext(context.Background(), a, result, nil)
}

// VerifyRankContext is [VerifyRank] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyRankContext[E any](ctx context.Context, a *Matrix[E], result *RankResult[E], opts *Options) (err error) {
	defer work.Catch("freefield", &err)
	if err := a.check(); err != nil {
		return err
	}
	if result == nil {
		return invalid("the result is missing")
	}
	most := min(a.rows, a.cols)
	if result.Full != (result.Rank == most) {
		return invalid("a %d×%d matrix of rank %d has Full = %t", a.rows, a.cols, result.Rank, result.Full)
	}
	if r := result.Compressed; r != 0 {
		// U·a·V has the rank of a, or r if that is less.
		if r < 0 || r > most || result.Rank >= r && r < most {
			return invalid("a compression to order %d cannot show that the rank is %d", r, result.Rank)
		}
		if a, err = Compress(a, r); err != nil {
			return err
		}
	}
	c, err := compile(a, opts.env(ctx))
	if err != nil {
		return err
	}
	if result.Defined != nil {
		if _, err := c.checkWitness(result.Defined); err != nil {
			return err
		}
	} else if c.inverses > 0 {
		return invalid("nothing shows that the inverses are defined")
	}
	equations := c.system()
	space, err := equations.space()
	if err != nil {
		return err
	}
	if err := ncrank.VerifyContext(ctx, space, result.Linear, opts.linear()); err != nil {
		return fmt.Errorf("freefield: in the linearized matrix: %w", err)
	}
	if proven := result.Linear.Rank - equations.extra; proven != result.Rank {
		return invalid("the linear proof gives rank %d, not %d", proven, result.Rank)
	}
	return nil
}

// VerifyInverseEntry checks that result proves its verdict on entry (i, j) of
// a⁻¹, by two calls of [VerifyRank].
func VerifyInverseEntry[E any](a *Matrix[E], i, j int, result *InverseResult[E]) error {
	return VerifyInverseEntryContext(context.Background(), a, i, j, result, nil)
}

// VerifyInverseEntryContext is [VerifyInverseEntry] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyInverseEntryContext[E any](ctx context.Context, a *Matrix[E], i, j int, result *InverseResult[E], opts *Options) error {
	b, err := border(a, i, j)
	if err != nil {
		return err
	}
	if result == nil {
		return invalid("the result is missing")
	}
	if err := VerifyRankContext(ctx, a, result.Invertible, opts); err != nil {
		return err
	}
	if !result.Invertible.Full {
		return invalid("the matrix has no inverse")
	}
	if err := VerifyRankContext(ctx, b, result.Bordered, opts); err != nil {
		return err
	}
	if result.Zero == result.Bordered.Full {
		return invalid("the bordered matrix has rank %d, which contradicts Zero = %t", result.Bordered.Rank, result.Zero)
	}
	return nil
}

// VerifyFactor checks that the factors multiply to a, with variables that do
// not commute, and that no factorization is narrower. Its errors are as for
// [Verify]. It costs one [ncrank.Verify], and one product for each pair of
// terms that meet.
func VerifyFactor[E any](a *matrix.Space[E], result *Factorization[E]) error {
	return VerifyFactorContext(context.Background(), a, result, nil)
}

// VerifyFactorContext is [VerifyFactor] under a context, and the Workers and
// MemoryLimit of opts.
func VerifyFactorContext[E any](ctx context.Context, a *matrix.Space[E], result *Factorization[E], opts *Options) error {
	if a.Field() == nil {
		return public(errNilMatrix)
	}
	if result == nil {
		return invalid("the result is missing")
	}
	if err := ncrank.VerifyContext(ctx, a, result.Linear, opts.linear()); err != nil {
		return public(err)
	}
	if result.Rank != result.Linear.Rank {
		return invalid("the linear proof gives rank %d, not %d", result.Linear.Rank, result.Rank)
	}
	fits := func(factor *matrix.Space[E], rows, cols int) bool {
		if !field.Same(factor.Field(), a.Field()) {
			return false
		}
		height, width := factor.Dims()
		return height == rows && width == cols && factor.Vars() == a.Vars()
	}
	if rows, cols := a.Dims(); !fits(result.Left, rows, result.Rank) || !fits(result.Right, result.Rank, cols) {
		return invalid("the factors are missing, or are not %d×%d and %d×%d with the matrix's field and variables",
			rows, result.Rank, result.Rank, cols)
	}
	return checkProduct(ctx, a, result.Left, result.Right)
}

// checkProduct compares left·right with a, one row at a time.
func checkProduct[E any](ctx context.Context, a, left, right *matrix.Space[E]) error {
	// A word of one letter has it first, and matrix.Constant second.
	type monomial struct{ first, second, col int }
	f, leftRows, rightRows := a.Field(), termsByRow(left), termsByRow(right)
	rest := map[monomial]E{}
	for i, wanted := range termsByRow(a) {
		if err := ctx.Err(); err != nil {
			return public(err)
		}
		clear(rest)
		for _, term := range wanted {
			rest[monomial{term.Var, matrix.Constant, term.Col}] = f.Neg(term.Coef)
		}
		for _, l := range leftRows[i] {
			for _, r := range rightRows[l.Col] {
				word, product := monomial{l.Var, r.Var, r.Col}, f.Mul(l.Coef, r.Coef)
				if l.Var == matrix.Constant {
					word.first, word.second = r.Var, matrix.Constant
				}
				if sum, ok := rest[word]; ok {
					product = f.Add(sum, product)
				}
				rest[word] = product
			}
		}
		for _, sum := range rest {
			if !f.IsZero(sum) {
				return invalid("the product of the factors differs from the matrix in row %d", i+1)
			}
		}
	}
	return nil
}

func termsByRow[E any](a *matrix.Space[E]) [][]matrix.Term[E] {
	count, _ := a.Dims()
	rows := make([][]matrix.Term[E], count)
	for term := range a.Terms() {
		rows[term.Row] = append(rows[term.Row], term)
	}
	return rows
}
