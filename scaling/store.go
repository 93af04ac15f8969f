package scaling

import (
	"fmt"
	"io"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec"
	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/internal/fault"
)

// ErrFormat reports a file that is not a stored result of a known kind and
// version. It is the same error in every package.
var ErrFormat = fault.ErrFormat

// docs/certificates.md describes these formats.
var (
	resultFormat = codec.Format{Package: "scaling", Name: "edmonds.scaling", Version: 1}
	rankFormat   = codec.Format{Package: "scaling", Name: "edmonds.scaling.rank", Version: 1}
)

var overRationals = codec.Over[*big.Rat](field.Rationals{})

// Save writes result as JSON with a format version.
func Save(w io.Writer, result *Result) error { return resultFormat.Save(w, result, overRationals) }

// Load reads what [Save] wrote. It checks only the form: pass the result to [Verify].
// The error matches [ErrFormat] for a damaged file, another kind of result or an
// unknown version.
func Load(r io.Reader) (*Result, error) { return codec.Load[Result](resultFormat, r, overRationals) }

// SaveRank is [Save] for a [RankResult].
func SaveRank(w io.Writer, result *RankResult) error {
	return rankFormat.Save(w, result, overRationals)
}

// LoadRank is [Load] for what [SaveRank] wrote. Pass the result to [VerifyRank].
func LoadRank(r io.Reader) (*RankResult, error) {
	return codec.Load[RankResult](rankFormat, r, overRationals)
}

// String gives the verdict, what its scalings show, and the work done.
func (r *Result) String() string {
	if r == nil {
		return describe.Nil
	}
	verdict := "singular: the scalings put the capacity below that of any regular matrix"
	if r.Regular {
		verdict = "regular: the scalings make the operator nearly doubly stochastic"
	}
	return fmt.Sprintf("%s (%s)", verdict, describe.Count(r.Steps, "step"))
}

// String gives the rank and the work done.
func (r *RankResult) String() string {
	if r == nil {
		return describe.Nil
	}
	return fmt.Sprintf("nc-rank %d, by scaling bordered matrices (%s)", r.Rank, describe.Count(r.Steps, "step"))
}
