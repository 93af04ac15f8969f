package ncrank

import (
	"fmt"
	"math"

	"github.com/edmonds/edmonds/matrix"
)

// Explanation says in plain words why a rank is what it is. The wording may change.
type Explanation struct {
	// AtLeast is why the rank is no smaller. It is empty if that needs no saying:
	// for the rank 0, and for a matrix of numbers.
	AtLeast string
	// AtMost is why it is no greater, and says so if that was only tested.
	AtMost string
	// Shrunk and Image are the dimensions of a subspace that proves the upper
	// bound, and of its image. A [Cover] stands for such a subspace.
	Shrunk, Image int
}

// Explain puts a result for a into words. It does not verify it, and gives the
// zero Explanation for one that is nil or incomplete.
func Explain[E any](a *matrix.Space[E], result *Result[E]) (e Explanation) {
	if a.Field() == nil || result == nil {
		return e
	}
	rows, cols := a.Dims()
	switch {
	case a.Vars() == 0 || result.Rank == cols: // the kernel will do
		e.Shrunk = cols - result.Rank
	case result.Cover != nil: // the kernel of the rest is sent into the rows that were crossed out
		e.Image = len(result.Cover.Rows)
		e.Shrunk = e.Image + cols - result.Rank
	case result.Shrunk.Field() != nil && result.Image.Field() != nil:
		e.Shrunk, e.Image = result.Shrunk.Dim(), result.Image.Dim()
	default:
		return e
	}
	if a.Vars() > 0 && result.Rank > 0 {
		e.AtLeast = explainWitness(result.Witness.Size, result.CommutativeRank)
	}
	e.AtMost = e.upperBound(result.Rank == min(rows, cols), result.ErrorBound)
	return e
}

func explainWitness(size, commutativeRank int) string {
	if size <= 1 {
		return "scalars for the variables reach this rank"
	}
	return fmt.Sprintf("%d×%[1]d matrices for the variables show it; the scalars tried gave rank %d",
		size, commutativeRank)
}

func (e Explanation) upperBound(full bool, errorBound float64) string {
	switch {
	case full:
		return "the rank is full"
	case errorBound > 0:
		exponent := math.Ceil(math.Log2(errorBound))
		return fmt.Sprintf("not proved; random tests leave a chance of at most 2^%.0f that it is greater", exponent)
	}
	return fmt.Sprintf("the matrix maps a subspace of dimension %d into one of dimension %d", e.Shrunk, e.Image)
}
