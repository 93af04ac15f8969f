package completion

import (
	"strconv"

	"github.com/edmonds/edmonds/matrix"
)

// Result is the best point found, with proven bounds on the least or the
// greatest rank. [Verify] trusts nothing in it.
type Result[E any] struct {
	// Rank is the rank at Point. It is Upper for a minimum, and Lower for a maximum.
	Rank int
	// Point has a value for each variable, ready for [matrix.Space.Evaluate].
	// If there is a Modulus of degree k, each value is instead k coefficients,
	// lowest first.
	Point []E `stored:"elements"`
	// Modulus, if not nil, is a monic irreducible polynomial, lowest coefficient
	// first, and Point lies in the extension that it defines. Only a result with
	// Closure set can have one.
	Modulus []E `stored:"elements"`

	// Lower and Upper are proven bounds on the optimum, whatever the seed.
	Lower, Upper int
	// Exact says that the bounds meet, so that Rank is the optimum.
	Exact bool
	// ErrorBound is 0 if Exact. Otherwise it bounds the chance, over the seeds,
	// that random substitution misses a better point, and is 1 if nothing does.
	ErrorBound float64

	// Maximum says that the bounds are on the greatest rank, and not the least.
	Maximum bool
	// Closure says that the variables range over the algebraic closure of the
	// field, and not over the field itself.
	Closure bool

	// Certified says that [Verify] checks both bounds. Point always proves one.
	// The other is certified if it is trivial or if Independent or Shrunk proves
	// it. Otherwise it rests on the solver, mostly on a search that left no case out.
	Certified bool
	// Independent lists rows that are independent at every point: on the columns
	// in which a row and all those listed before it are constant, it is not a
	// combination of them. So the least rank is at least their number.
	Independent []int
	// Shrunk, if not nil, is a subspace U that bounds the greatest rank by
	// cols − dim U + dim A(U), where A(U) is [matrix.Space.Image].
	Shrunk *matrix.Subspace[E]
}

// Answer is the outcome of a decision.
type Answer int

const (
	// Unknown means that the budget ran out first.
	Unknown Answer = iota
	// Yes means that such a point exists.
	Yes
	// No means that it is proven that no such point exists.
	No
	// ProbablyNo means that random substitution found no sign of one. The chance
	// of that, if one exists, is at most the ErrorBound of the [Decision].
	ProbablyNo
)

// String returns "unknown", "yes", "no" or "probably no".
func (a Answer) String() string {
	if a < Unknown || a > ProbablyNo {
		return "Answer(" + strconv.Itoa(int(a)) + ")"
	}
	return [...]string{"unknown", "yes", "no", "probably no"}[a]
}

// Decision says whether some point has a rank of at most Threshold or, if
// Result.Maximum is set, of at least Threshold.
type Decision[E any] struct {
	// Answer is the outcome. Yes and No are never wrong.
	Answer Answer
	// Threshold is the rank that was asked about.
	Threshold int
	// ErrorBound is 0 for Yes and No, and 1 for Unknown. For ProbablyNo it
	// bounds the chance of a miss.
	ErrorBound float64
	// Result has the bounds that were reached on the way. After Yes, its Point
	// is one that was asked for, unless Second is set.
	Result *Result[E]
	// Second is set only by [SingularOverClosure]. It is a point, in the form of
	// Result.Point, with another determinant than that one. The determinant
	// then has a zero on the line through the two.
	Second []E `stored:"elements"`
}

// settle fills in the fields that follow from the bounds and the certificates.
func (r *Result[E]) settle(certified bool) *Result[E] {
	r.Certified = certified
	if r.Exact = r.Lower == r.Upper; r.Exact {
		r.ErrorBound = 0
	}
	return r
}

// decide returns the decision that the bounds of r give.
func decide[E any](r *Result[E], threshold int) *Decision[E] {
	d := &Decision[E]{Threshold: threshold, Result: r}
	switch {
	case r.Maximum && r.Lower >= threshold, !r.Maximum && r.Upper <= threshold:
		d.Answer = Yes
	case r.Maximum && r.Upper < threshold, !r.Maximum && r.Lower > threshold:
		d.Answer = No
	case r.ErrorBound < 1:
		d.Answer, d.ErrorBound = ProbablyNo, r.ErrorBound
	default:
		d.ErrorBound = 1
	}
	return d
}
