// Package storage lets package raw reach the unexported contents of the types
// of package matrix, without either of them exporting a way in.
package storage

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// Box is a value with the engine of its field. The engine has no limits.
type Box[E, V any] struct {
	Engine *kernel.Engine[E]
	Value  V
}

// The contents of matrix.Dense, matrix.Subspace and matrix.Space.
type (
	Dense[E any]    = Box[E, kernel.Mat[E]]
	Subspace[E any] = Box[E, linalg.Subspace[E]]
	Space[E any]    = Box[E, *linalg.Space[E]]
)

// Of returns a pointer to the Box in a value of package matrix, which sets it.
var Of func(value any) any
