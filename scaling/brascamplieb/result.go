package brascamplieb

import (
	"fmt"
	"math"
	"math/big"

	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

// Decision says whether a constant is finite, with the proof. It is an ordinary value,
// and [VerifyDecision] trusts nothing in it.
type Decision struct {
	// Finite says that the inequality holds with some constant.
	Finite bool
	// Excess is Σ pj·rows(Bj) − n. Unless it is zero, the two sides of the inequality grow
	// differently as the functions are stretched, and the constant is infinite.
	Excess *big.Rat
	// Violating, if Excess is zero and the constant infinite, is a subspace U with
	// dim U > Σ pj·dim Bj·U: the smallest of those where the difference is greatest.
	Violating *matrix.Subspace[*big.Rat]
	// Witness proves a finite constant. It is for the star that has the domain at vertex 0,
	// and then a vertex for each map that has a row and a positive exponent.
	Witness quiver.Witness[*big.Rat]
}

// String gives the verdict, and the reason if it is infinite.
func (d *Decision) String() string {
	switch {
	case d == nil:
		return describe.Nil
	case d.Finite:
		return "finite"
	case d.Violating != nil:
		return fmt.Sprintf("infinite: the images of %v are too small", d.Violating)
	case d.Excess != nil:
		return fmt.Sprintf("infinite: Σ p·rows − n is %s, not 0", d.Excess.RatString())
	}
	return "infinite"
}

// Result is a Brascamp–Lieb constant with its proof. It is an ordinary value, and
// [Verify] trusts nothing in it. [matrix.Floats] rounds its matrices to float64.
type Result struct {
	// Finite says that the inequality holds with some constant. If it is false, the four
	// bounds are +Inf, and Excess or Violating says why.
	Finite bool
	// Excess and Violating are those of a [Decision].
	Excess    *big.Rat
	Violating *matrix.Subspace[*big.Rat]

	// Lower and Upper enclose the constant. Beyond the range of float64 they still do, but
	// are far apart.
	Lower, Upper float64
	// LogLower and LogUpper enclose its natural logarithm, at any magnitude.
	LogLower, LogUpper float64

	// Gaussians has a positive definite Aj for each map. For the functions
	// fj(y) = exp(−π·yᵀ·Aj·y), the ratio of the two sides is at least Lower.
	Gaussians []*matrix.Dense[*big.Rat]
	// Left and Right are the change of variables: the maps Left[j]·Bj·Right are so nearly
	// geometric that they prove the constant finite, and at most Upper. Gaussians[j] is
	// Left[j]ᵀ·Left[j]. A map with the exponent 0 takes no part, and gets the identity.
	Left  []*matrix.Dense[*big.Rat]
	Right *matrix.Dense[*big.Rat]

	// Critical is the ascending chain of critical subspaces along which the datum was split:
	// dim U = Σ pj·dim Bj·U. The Gaussians then approach the constant by flattening. It is
	// empty if there was no need to split, which does not say that no subspace is critical.
	Critical []*matrix.Subspace[*big.Rat]
}

// String gives the bounds, or the reason for an infinite constant.
func (r *Result) String() string {
	switch {
	case r == nil:
		return describe.Nil
	case !r.Finite:
		return (&Decision{Excess: r.Excess, Violating: r.Violating}).String()
	case r.Lower < 0x1p-1022 || math.IsInf(r.Upper, 1):
		return fmt.Sprintf("between exp(%v) and exp(%v)", r.LogLower, r.LogUpper)
	}
	return fmt.Sprintf("between %v and %v", r.Lower, r.Upper)
}
