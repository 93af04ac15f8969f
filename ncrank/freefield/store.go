package freefield

import (
	"fmt"
	"io"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec"
	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/ncrank"
)

// docs/certificates.md describes these formats.
var (
	equalityFormat = codec.Format{Package: "freefield", Name: "edmonds.freefield.equality", Version: 1}
	inverseFormat  = codec.Format{Package: "freefield", Name: "edmonds.freefield.inverse", Version: 1}
	factorFormat   = codec.Format{Package: "freefield", Name: "edmonds.freefield.factor", Version: 1}
)

// SaveEquality is [Save] for the verdict of [Equal] or [IsZero], whichever it is. It
// needs f, because a counterexample without variables does not name the field.
func SaveEquality[E any](w io.Writer, result *Result[E], f field.Field[E]) error {
	return equalityFormat.Save(w, result, codec.Over(f), codec.Embed(Save[E], Load[E]))
}

// LoadEquality is [Load] for what [SaveEquality] wrote. Pass the result to [Verify].
func LoadEquality[E any](r io.Reader, f field.Field[E]) (*Result[E], error) {
	return codec.Load[Result[E]](equalityFormat, r, codec.Over(f), codec.Embed(Save[E], Load[E]))
}

// SaveInverseEntry is [Save] for an [InverseResult].
func SaveInverseEntry[E any](w io.Writer, result *InverseResult[E]) error {
	return inverseFormat.Save(w, result, codec.Own[E](result), codec.Embed(Save[E], Load[E]))
}

// LoadInverseEntry is [Load] for what [SaveInverseEntry] wrote. Pass the result
// to [VerifyInverseEntry].
func LoadInverseEntry[E any](r io.Reader, f field.Field[E]) (*InverseResult[E], error) {
	return codec.Load[InverseResult[E]](inverseFormat, r, codec.Over(f), codec.Embed(Save[E], Load[E]))
}

// SaveFactor is [Save] for a [Factorization].
func SaveFactor[E any](w io.Writer, result *Factorization[E]) error {
	return factorFormat.Save(w, result, codec.Own[E](result),
		codec.Spaces[E](), codec.Embed(ncrank.Save[E], ncrank.Load[E]))
}

// LoadFactor is [Load] for what [SaveFactor] wrote. Pass the result to [VerifyFactor].
func LoadFactor[E any](r io.Reader, f field.Field[E]) (*Factorization[E], error) {
	return codec.Load[Factorization[E]](factorFormat, r, codec.Over(f),
		codec.Spaces[E](), codec.Embed(ncrank.Save[E], ncrank.Load[E]))
}

// String gives the verdict and the outline of its proof.
func (r *Result[E]) String() string {
	switch {
	case r == nil:
		return describe.Nil
	case r.Equal:
		return "equal: the difference has rank 0"
	case r.Counterexample == nil:
		return "different"
	}
	return "different: there is a counterexample in " + describe.Matrices(r.Counterexample.Size)
}

// String gives the rank, and says whether it is full.
func (r *RankResult[E]) String() string {
	switch {
	case r == nil:
		return describe.Nil
	case r.Full:
		return fmt.Sprintf("rank %d over the free skew field, which is full", r.Rank)
	}
	return fmt.Sprintf("rank %d over the free skew field, which is not full", r.Rank)
}

// String gives the verdict.
func (r *InverseResult[E]) String() string {
	switch {
	case r == nil:
		return describe.Nil
	case r.Zero:
		return "the entry of the inverse is zero"
	}
	return "the entry of the inverse is not zero"
}

// String gives the inner rank and the two factors.
func (f *Factorization[E]) String() string {
	if f == nil {
		return describe.Nil
	}
	return fmt.Sprintf("inner rank %d, as the product of\n%v\nand\n%v", f.Rank, f.Left, f.Right)
}
