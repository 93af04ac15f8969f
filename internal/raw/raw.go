// Package raw converts between the types of package matrix and their storage,
// without copying. With it an algorithm works in place, and under an engine
// that carries a context and limits.
//
// The storage of a caller's value must never be changed, and storage that has
// been wrapped belongs to the new value.
package raw

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/storage"
	"github.com/edmonds/edmonds/matrix"
)

// Mat returns the entries of a.
//
//go:noinline
func Mat[E any](a *matrix.Dense[E]) kernel.Mat[E] {
	return storage.OfDense((*storage.Dense[E])(a)).Value
}

// Subspace returns the reduced basis of u.
//
//go:noinline
func Subspace[E any](u *matrix.Subspace[E]) linalg.Subspace[E] {
	return storage.OfSubspace((*storage.Subspace[E])(u)).Value
}

// Space returns the coefficients of a.
//
//go:noinline
func Space[E any](a *matrix.Space[E]) *linalg.Space[E] {
	return storage.OfSpace((*storage.Space[E])(a)).Value
}

// WrapMat returns the matrix with the entries m.
//
//go:noinline
func WrapMat[E any](e *kernel.Engine[E], m kernel.Mat[E]) *matrix.Dense[E] {
	return (*matrix.Dense[E])(storage.NewDense(e.With(nil), m))
}

// WrapSubspace returns the subspace with the canonical basis s.
//
//go:noinline
func WrapSubspace[E any](e *kernel.Engine[E], s linalg.Subspace[E]) *matrix.Subspace[E] {
	return (*matrix.Subspace[E])(storage.NewSubspace(e.With(nil), s))
}

// WrapSpace returns the space with the coefficients s and default names.
//
//go:noinline
func WrapSpace[E any](e *kernel.Engine[E], s *linalg.Space[E]) *matrix.Space[E] {
	return (*matrix.Space[E])(storage.NewSpace(e.With(nil), s, nil))
}
