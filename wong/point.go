package wong

import (
	"fmt"

	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/extended"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/matrix"
)

// point names an element of a space, as Result.Point and Result.Modulus do.
type point[E any] struct{ values, modulus []E }

func (p point[E]) degree() int { return max(1, len(p.modulus)-1) }

// ownPoint checks that a point from outside fits the space, and copies it. It
// leaves out whether the modulus is irreducible.
func ownPoint[E any](e *kernel.Engine[E], space *linalg.Space[E], values, modulus []E) (p point[E], err error) {
	p.values, p.modulus, err = check.Point(e, space.Vars, values, modulus)
	return p, err
}

// extend prepares the space to be evaluated at p.
func (p point[E]) extend(e *kernel.Engine[E], space *linalg.Space[E]) (extended.Space[E], linalg.Point[E], error) {
	large, err := extended.New(e, space, p.modulus)
	if err != nil {
		return nil, linalg.Point[E]{}, fmt.Errorf("%w: the modulus makes no field: %w", matrix.ErrField, err)
	}
	return large, linalg.Point[E]{Size: 1, Vars: dense.Count(space.Vars), Entries: p.values}, nil
}
