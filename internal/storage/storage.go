// Package storage holds the contents of the types of package matrix.
//
// Each of those is defined as the type of the same name here, so a pointer to
// one converts to a pointer to the other. The functions here then reach the
// contents, which users cannot, since the fields are unexported.
package storage

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// Contents is a value with the engine of its field. The engine has no limits.
type Contents[E, V any] struct {
	Engine *kernel.Engine[E]
	Value  V
}

// Dense is the underlying type of matrix.Dense.
type Dense[E any] struct{ contents Contents[E, kernel.Mat[E]] }

// Subspace is the underlying type of matrix.Subspace.
type Subspace[E any] struct {
	contents Contents[E, linalg.Subspace[E]]
}

// Space is the underlying type of matrix.Space.
type Space[E any] struct {
	contents Contents[E, *linalg.Space[E]]
	names    []string
}

// NewDense returns the matrix with the entries m.
func NewDense[E any](e *kernel.Engine[E], m kernel.Mat[E]) *Dense[E] {
	return &Dense[E]{Contents[E, kernel.Mat[E]]{e, m}}
}

// NewSubspace returns the subspace with the canonical basis s.
func NewSubspace[E any](e *kernel.Engine[E], s linalg.Subspace[E]) *Subspace[E] {
	return &Subspace[E]{Contents[E, linalg.Subspace[E]]{e, s}}
}

// NewSpace returns the space with the coefficients s. nil names stand for x1, x2, ….
func NewSpace[E any](e *kernel.Engine[E], s *linalg.Space[E], names []string) *Space[E] {
	return &Space[E]{Contents[E, *linalg.Space[E]]{e, s}, names}
}

// OfDense returns the contents of a.
func OfDense[E any](a *Dense[E]) *Contents[E, kernel.Mat[E]] { return &a.contents }

// OfSubspace returns the contents of u.
func OfSubspace[E any](u *Subspace[E]) *Contents[E, linalg.Subspace[E]] { return &u.contents }

// OfSpace returns the contents of a.
func OfSpace[E any](a *Space[E]) *Contents[E, *linalg.Space[E]] { return &a.contents }

// Names returns the names that a was made with.
func Names[E any](a *Space[E]) []string { return a.names }
