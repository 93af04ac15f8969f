package completion

import (
	"io"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec"
	"github.com/edmonds/edmonds/internal/fault"
)

// ErrFormat reports a file that is not a stored result of a known kind and
// version. It is the same error in every package.
var ErrFormat = fault.ErrFormat

// docs/certificates.md describes these formats.
var (
	resultFormat   = codec.Format{Package: "completion", Name: "edmonds.completion", Version: 1}
	decisionFormat = codec.Format{Package: "completion", Name: "edmonds.completion.decision", Version: 1}
	seriesFormat   = codec.Format{Package: "completion", Name: "edmonds.completion.series", Version: 1}
)

// Save writes result as JSON with a format version. It needs f, the field of the
// matrix, because a point alone does not name it.
func Save[E any](w io.Writer, result *Result[E], f field.Field[E]) error {
	return resultFormat.Save(w, result, codec.Over(f))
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

// SaveDecision is [Save] for a [Decision].
func SaveDecision[E any](w io.Writer, decision *Decision[E], f field.Field[E]) error {
	return decisionFormat.Save(w, decision, codec.Over(f))
}

// LoadDecision is [Load] for what [SaveDecision] wrote. Pass the result to [VerifyDecision].
func LoadDecision[E any](r io.Reader, f field.Field[E]) (*Decision[E], error) {
	return codec.Load[Decision[E]](decisionFormat, r, codec.Over(f))
}

// SaveSeries writes series as JSON with a format version.
func SaveSeries[E any](w io.Writer, series *Series[E]) error {
	return seriesFormat.Save(w, series, codec.Own[E](series))
}

// LoadSeries is [Load] for what [SaveSeries] wrote. Pass the result to [VerifySeries].
func LoadSeries[E any](r io.Reader, f field.Field[E]) (*Series[E], error) {
	return codec.Load[Series[E]](seriesFormat, r, codec.Over(f))
}
