package symbolic

import (
	"io"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec"
)

var (
	resultFormat    = codec.Format{Package: "symbolic", Name: "edmonds.symbolic", Version: 1}
	structureFormat = codec.Format{Package: "symbolic", Name: "edmonds.symbolic.structure", Version: 1}
)

// Save writes a result as one line of JSON, which every later release can load.
func Save[E any](w io.Writer, result *Result[E]) error {
	return resultFormat.Save(w, result, codec.Own[E](result))
}

// Load reads what [Save] wrote for a matrix over f. It checks only the form: pass
// the result to [Verify]. The error matches [ErrFormat] for a damaged file, and
// [ErrCertificate] for a result over another field.
func Load[E any](r io.Reader, f field.Field[E]) (*Result[E], error) {
	return codec.Load[Result[E]](resultFormat, r, codec.Over(f))
}

// SaveStructure is [Save] for a structure.
func SaveStructure[E any](w io.Writer, structure *Structure[E]) error {
	return structureFormat.Save(w, structure, codec.Own[E](structure))
}

// LoadStructure is [Load] for a structure: pass the result to [VerifyStructure].
func LoadStructure[E any](r io.Reader, f field.Field[E]) (*Structure[E], error) {
	return codec.Load[Structure[E]](structureFormat, r, codec.Over(f))
}
