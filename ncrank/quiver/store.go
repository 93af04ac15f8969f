package quiver

import (
	"io"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec"
	"github.com/edmonds/edmonds/internal/fault"
)

// ErrFormat reports a stored result that is damaged, of another kind, or of a later version.
var ErrFormat = fault.ErrFormat

var (
	filtrationFormat = codec.Format{Package: "quiver", Name: "edmonds.quiver", Version: 1}
	stabilityFormat  = codec.Format{Package: "quiver", Name: "edmonds.quiver.stability", Version: 1}
	skyscraperFormat = codec.Format{Package: "quiver", Name: "edmonds.quiver.skyscraper", Version: 1}
)

// Save writes a filtration of a representation over f as one line of JSON, which every later
// release can load. The representation and the slope are not part of it.
func Save[E any](w io.Writer, result *Filtration[E], f field.Field[E]) error {
	return filtrationFormat.Save(w, result, codec.Over(f))
}

// Load reads what [Save] wrote. It checks only the form, and its error matches [ErrFormat], or
// matrix.ErrField for another field than f. [Verify] checks the rest.
func Load[E any](r io.Reader, f field.Field[E]) (*Filtration[E], error) {
	return codec.Load[Filtration[E]](filtrationFormat, r, codec.Over(f))
}

// SaveStability is [Save] for the result of [Semistable].
func SaveStability[E any](w io.Writer, result *Stability[E], f field.Field[E]) error {
	return stabilityFormat.Save(w, result, codec.Over(f))
}

// LoadStability reads what [SaveStability] wrote, for [VerifyStability].
func LoadStability[E any](r io.Reader, f field.Field[E]) (*Stability[E], error) {
	return codec.Load[Stability[E]](stabilityFormat, r, codec.Over(f))
}

// SaveSkyscraper is [Save] for the result of [Skyscraper].
func SaveSkyscraper[E any](w io.Writer, result *Invariant[E], f field.Field[E]) error {
	return skyscraperFormat.Save(w, result, codec.Over(f))
}

// LoadSkyscraper reads what [SaveSkyscraper] wrote, for [VerifySkyscraper].
func LoadSkyscraper[E any](r io.Reader, f field.Field[E]) (*Invariant[E], error) {
	return codec.Load[Invariant[E]](skyscraperFormat, r, codec.Over(f))
}
