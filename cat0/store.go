package cat0

import (
	"fmt"
	"io"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec"
	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/ncrank"
)

// ErrFormat reports a file that is not a stored result of a known kind and
// version. It is the same error in every package.
var ErrFormat = fault.ErrFormat

// docs/certificates.md describes these formats.
var (
	resultFormat = codec.Format{Package: "cat0", Name: "edmonds.cat0", Version: 1}
	valDetFormat = codec.Format{Package: "cat0", Name: "edmonds.cat0.valdet", Version: 1}
)

// Save writes result as JSON with a format version.
func Save[E any](w io.Writer, result *Result[E]) error {
	return resultFormat.Save(w, result, codec.Own[E](result), codec.Embed(ncrank.Save[E], ncrank.Load[E]))
}

// Load reads what [Save] wrote for a matrix over f. It checks only the form:
// pass the result to [Verify].
//
// The error matches [ErrFormat] for a damaged file, another kind of result or an
// unknown version, [ErrCertificate] for a result over another field, and
// [matrix.ErrTooLarge] past 10,000,000 rows or columns.
func Load[E any](r io.Reader, f field.Field[E]) (*Result[E], error) {
	return codec.Load[Result[E]](resultFormat, r, codec.Over(f), codec.Embed(ncrank.Save[E], ncrank.Load[E]))
}

// storedValDet leaves out an [Infinite] valuation, whose number depends on the machine.
type storedValDet struct {
	ValDetResult
	Valuation *int
}

var overRationals = codec.Over[*big.Rat](field.Rationals{})

// SaveValDet is [Save] for a [ValDetResult].
func SaveValDet(w io.Writer, result *ValDetResult) error {
	var file *storedValDet
	if result != nil {
		file = &storedValDet{ValDetResult: *result}
		if result.Valuation != Infinite {
			file.Valuation = &result.Valuation
		}
	}
	return valDetFormat.Save(w, file, overRationals, codec.Embed(ncrank.Save[uint64], ncrank.Load[uint64]))
}

// LoadValDet is [Load] for what [SaveValDet] wrote for the prime p. Pass the
// result to [VerifyValDet]. If p is not prime, the error matches [field.ErrComposite].
func LoadValDet(r io.Reader, p uint64) (*ValDetResult, error) {
	residues, err := field.NewPrime(p)
	if err != nil {
		return nil, fmt.Errorf("cat0: %w", err)
	}
	loadLeading := func(r io.Reader, _ field.Field[uint64]) (*ncrank.Result[uint64], error) {
		return ncrank.Load(r, residues)
	}
	file, err := codec.Load[storedValDet](valDetFormat, r, overRationals, codec.Embed(ncrank.Save[uint64], loadLeading))
	if err != nil {
		return nil, err
	}
	result := &file.ValDetResult
	result.Valuation = Infinite
	if file.Valuation != nil {
		result.Valuation = *file.Valuation
	}
	return result, nil
}

// String gives the rank, or its bounds if they do not meet, and the dimensions of the pair.
func (r *Result[E]) String() string {
	if r == nil {
		return describe.Nil
	}
	text := fmt.Sprintf("nc-rank %d", r.Rank)
	if !r.Exact {
		text = fmt.Sprintf("nc-rank from %d to %d", r.Lower, r.Rank)
	}
	if r.X.Field() != nil && r.Y.Field() != nil {
		text += fmt.Sprintf(": a pair of dimensions %d and %d vanishes", r.X.Dim(), r.Y.Dim())
	}
	return fmt.Sprintf("%s (%s)", text, describe.Count(r.Sweeps, "sweep"))
}

// String gives the valuation and the work done.
func (r *ValDetResult) String() string {
	if r == nil {
		return describe.Nil
	}
	steps := describe.Count(r.Steps, "step")
	if r.Singular {
		return fmt.Sprintf("singular: the valuation passes the bound %d, so it is infinite (%s)", r.Bound, steps)
	}
	return fmt.Sprintf("valuation %d (%s)", r.Valuation, steps)
}
