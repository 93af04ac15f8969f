package wong

import (
	"errors"

	"github.com/edmonds/edmonds/matrix"
)

var (
	// ErrCertificate reports a result that does not prove what it claims.
	ErrCertificate = errors.New("invalid certificate")
	// ErrNoWitness reports that no subspace proves the rank at a point maximal.
	ErrNoWitness = errors.New("no singularity witness")
)

// Result is a maximum rank with its proof. It is an ordinary value: go-cmp can
// compare it, and [Verify] trusts nothing in it.
type Result[E any] struct {
	// Rank is the greatest rank of an element, over the field and all its
	// extensions. It is the noncommutative rank too.
	Rank int
	// Point names an element of that rank.
	Point Point[E]

	// Shrunk is the singularity witness: the smallest subspace U whose dimension
	// most exceeds that of its image. It is zero if Rank is the number of columns.
	Shrunk *matrix.Subspace[E]
	// Image is the span of A·U over all coefficients A. With Shrunk it proves
	// that no rank is greater: Shrunk.Dim() − Image.Dim() = cols − Rank.
	Image *matrix.Subspace[E]
}
