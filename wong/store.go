package wong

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
	resultFormat     = codec.Format{Package: "wong", Name: "edmonds.wong", Version: 1}
	decisionFormat   = codec.Format{Package: "wong", Name: "edmonds.wong.decision", Version: 1}
	triangularFormat = codec.Format{Package: "wong", Name: "edmonds.wong.triangular", Version: 1}
)

// Save writes result as JSON with a format version.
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

// SaveDecision is [Save] for a [Decision]. It needs f, the field of the space,
// because a point alone does not name it.
func SaveDecision[E any](w io.Writer, decision *Decision[E], f field.Field[E]) error {
	return decisionFormat.Save(w, decision, codec.Over(f))
}

// LoadDecision is [Load] for what [SaveDecision] wrote. Pass the result to [VerifyDecision].
func LoadDecision[E any](r io.Reader, f field.Field[E]) (*Decision[E], error) {
	return codec.Load[Decision[E]](decisionFormat, r, codec.Over(f))
}

// SaveTriangular is [Save] for a [Triangular].
func SaveTriangular[E any](w io.Writer, result *Triangular[E]) error {
	return triangularFormat.Save(w, result, codec.Own[E](result))
}

// LoadTriangular is [Load] for what [SaveTriangular] wrote. Pass the result to [VerifyTriangular].
func LoadTriangular[E any](r io.Reader, f field.Field[E]) (*Triangular[E], error) {
	return codec.Load[Triangular[E]](triangularFormat, r, codec.Over(f))
}
