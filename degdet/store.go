package degdet

import (
	"fmt"
	"io"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/ncrank"
)

// ErrFormat reports a file that is not a stored result of a known kind and
// version. It is the same error in every package.
var ErrFormat = fault.ErrFormat

// docs/certificates.md describes these formats.
var (
	resultFormat      = codec.Format{Package: "degdet", Name: "edmonds.degdet", Version: 1}
	twoMatchingFormat = codec.Format{Package: "degdet", Name: "edmonds.degdet.twomatching", Version: 1}
	minorsFormat      = codec.Format{Package: "degdet", Name: "edmonds.degdet.minors", Version: 1}
)

// Save writes result as JSON with a format version. The file holds neither the
// matrix nor the costs.
func Save[E any](w io.Writer, result *Result[E]) error {
	return resultFormat.Save(w, result, codec.Own[E](result))
}

// Load reads what [Save] wrote for a matrix over f. It checks only the form:
// pass the result to [Verify].
//
// The error matches [ErrFormat] for a damaged file, another kind of result or an
// unknown version, [ErrCertificate] for a result over another field, and
// [matrix.ErrTooLarge] past 10,000,000 rows or columns.
func Load[E any](r io.Reader, f field.Field[E]) (*Result[E], error) {
	return codec.Load[Result[E]](resultFormat, r, codec.Over(f))
}

// SaveTwoMatching is [Save] for a [TwoMatching].
func SaveTwoMatching[E any](w io.Writer, result *TwoMatching[E]) error {
	return twoMatchingFormat.Save(w, result, codec.Own[E](result))
}

// LoadTwoMatching is [Load] for what [SaveTwoMatching] wrote. Pass the result to
// [VerifyTwoMatching].
func LoadTwoMatching[E any](r io.Reader, f field.Field[E]) (*TwoMatching[E], error) {
	return codec.Load[TwoMatching[E]](twoMatchingFormat, r, codec.Over(f))
}

// SaveMinors writes minors as one line of JSON, which every later release reads.
// The error matches [ErrCertificate] if it is nil or incomplete.
func SaveMinors[E any](w io.Writer, minors *Minors[E]) error {
	var f field.Field[E]
	if minors != nil && minors.Rank != nil {
		f = minors.Rank.Witness.Values.Field()
	}
	if f == nil {
		return fmt.Errorf("degdet: %w: the result, or its rank, is missing", ErrCertificate)
	}
	return minorsFormat.Save(w, minors, codec.Over(f), codec.Embed(ncrank.Save[E], ncrank.Load[E]))
}

// LoadMinors reads what [SaveMinors] wrote over f. It checks only the form, and
// [VerifyMinors] checks the rest. The error matches [ErrFormat] for a
// damaged file, and [ErrCertificate] for a result over another field.
func LoadMinors[E any](r io.Reader, f field.Field[E]) (*Minors[E], error) {
	return codec.Load[Minors[E]](minorsFormat, r, codec.Over(f), codec.Embed(ncrank.Save[E], ncrank.Load[E]))
}
