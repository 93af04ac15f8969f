package wong

import (
	"errors"
	"fmt"

	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/matrix"
)

var (
	// ErrCertificate reports a result that does not prove what it claims. It is the
	// same error in every package.
	ErrCertificate = fault.ErrCertificate
	// ErrNoWitness reports that no subspace proves the rank at a point maximal.
	ErrNoWitness = errors.New("no singularity witness")
	// ErrPromise reports a space that lacks the structure an algorithm relies on.
	ErrPromise = errors.New("broken promise")
)

// Result is a maximum rank with its proof. [Verify] trusts nothing in it.
type Result[E any] struct {
	// Rank is the greatest rank of an element, over the field and all its
	// extensions. It is the noncommutative rank too.
	Rank int
	// Point names an element of that rank. It has a value for each variable, ready
	// for [matrix.Space.Evaluate]. If there is a Modulus of degree k, each value
	// is instead k coefficients, lowest first.
	Point []E `stored:"elements"`
	// Modulus, if not nil, is a monic irreducible polynomial, lowest coefficient
	// first, and Point lies in the extension that it defines. Only a field with at
	// most min(rows, cols) elements is ever extended.
	Modulus []E `stored:"elements"`

	// Shrunk is the singularity witness: the smallest subspace U whose dimension
	// most exceeds that of its image. It is zero if Rank is the number of columns.
	Shrunk *matrix.Subspace[E]
	// Image is the span of A·U over all coefficients A. With Shrunk it proves
	// that no rank is greater: Shrunk.Dim() − Image.Dim() = cols − Rank.
	Image *matrix.Subspace[E]
}

// PromiseError reports that a search ended without a proof, which shows that
// the space breaks its promise. It matches [ErrPromise].
type PromiseError[E any] struct {
	// Rank is the rank at Point. It is only a lower bound on the maximum.
	Rank int
	// Point and Modulus name the best element found, as in [Result].
	Point, Modulus []E
	// Reason says which promise is broken, in words for people.
	Reason string
}

// Error returns the reason and the rank.
func (p *PromiseError[E]) Error() string {
	return fmt.Sprintf("wong: %v: %s; the best element found has rank %d", ErrPromise, p.Reason, p.Rank)
}

// Unwrap returns [ErrPromise].
func (p *PromiseError[E]) Unwrap() error { return ErrPromise }

// failure returns the error for an outcome that is not proved.
func (o outcome[E]) failure(e *kernel.Engine[E], reason string) error {
	if o.status == cramped {
		return fmt.Errorf("wong: %w", modular.Lawless(e.Field, errors.New("no extension has enough elements")))
	}
	return &PromiseError[E]{Rank: o.rank, Point: o.values, Modulus: o.modulus, Reason: reason}
}
