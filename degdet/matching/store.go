package matching

import (
	"io"

	"github.com/edmonds/edmonds/internal/codec"
	"github.com/edmonds/edmonds/internal/fault"
	engine "github.com/edmonds/edmonds/internal/matching"
)

// ErrFormat reports a stored result that is damaged, of another kind, or of a later version.
var ErrFormat = fault.ErrFormat

func format(kind string) codec.Format {
	return codec.Format{Package: "matching", Name: "edmonds.matching." + kind, Version: 1}
}

func resultFormat[C Number]() codec.Format {
	if engine.IsFloat[C]() {
		return format("float64")
	}
	return format("int64")
}

// Save writes a result as one line of JSON, which every later release can load.
// Floats are kept exactly. The costs and the goal are not part of it.
func Save[C Number](w io.Writer, result *Result[C]) error { return resultFormat[C]().Save(w, result) }

// Load reads what [Save] wrote for the same type of costs. It checks only the
// form, and its error matches [ErrFormat]. [Verify] checks the rest.
func Load[C Number](r io.Reader) (*Result[C], error) {
	return codec.Load[Result[C]](resultFormat[C](), r)
}

// SaveInfeasible is [Save] for the proof that there is no assignment.
func SaveInfeasible(w io.Writer, claim *InfeasibleError) error {
	return format("infeasible").Save(w, claim)
}

// LoadInfeasible reads what [SaveInfeasible] wrote, for [VerifyInfeasible].
func LoadInfeasible(r io.Reader) (*InfeasibleError, error) {
	return codec.Load[InfeasibleError](format("infeasible"), r)
}

// SaveMaximum is [Save] for a matching in a graph.
func SaveMaximum(w io.Writer, m *Matching) error { return format("maximum").Save(w, m) }

// LoadMaximum reads what [SaveMaximum] wrote, for [VerifyMaximum].
func LoadMaximum(r io.Reader) (*Matching, error) { return codec.Load[Matching](format("maximum"), r) }
