package brascamplieb

import (
	"io"

	"github.com/edmonds/edmonds/internal/codec"
	"github.com/edmonds/edmonds/internal/fault"
)

// ErrFormat reports a stored result that is damaged, of another kind, or of a later version.
var ErrFormat = fault.ErrFormat

var (
	resultFormat   = codec.Format{Package: "brascamplieb", Name: "edmonds.brascamplieb", Version: 1}
	decisionFormat = codec.Format{Package: "brascamplieb", Name: "edmonds.brascamplieb.decision", Version: 1}
)

// Save writes a result as one line of JSON, which every later release can load. The datum
// is not part of it.
func Save(w io.Writer, result *Result) error {
	return resultFormat.Save(w, result, codec.Over(rationals))
}

// Load reads what [Save] wrote. It checks only the form, and its error matches [ErrFormat].
// [Verify] checks the rest.
func Load(r io.Reader) (*Result, error) {
	return codec.Load[Result](resultFormat, r, codec.Over(rationals))
}

// SaveDecision is [Save] for the result of [Decide].
func SaveDecision(w io.Writer, decision *Decision) error {
	return decisionFormat.Save(w, decision, codec.Over(rationals))
}

// LoadDecision reads what [SaveDecision] wrote, for [VerifyDecision].
func LoadDecision(r io.Reader) (*Decision, error) {
	return codec.Load[Decision](decisionFormat, r, codec.Over(rationals))
}
