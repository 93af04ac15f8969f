package wong

import (
	"fmt"

	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// Point gives a value to each variable, and so names an element of a space. The
// constant term always has the factor 1.
//
// The values lie in the field K of the space, or in its extension by Modulus.
// Either way, the rank at the point is a lower bound on the rank over
// K(x1, …, xm). Only a field with at most min(rows, cols) elements is extended.
type Point[E any] struct {
	// Values has one row for each variable. It has one column, or over an
	// extension of degree k, the k coefficients of the value, lowest first.
	Values *matrix.Dense[E]
	// Modulus, if not nil, is one row: the coefficients, lowest first, of a
	// monic irreducible polynomial over K.
	Modulus *matrix.Dense[E]
}

// Scalars returns the values as [matrix.Space.Evaluate] takes them. It reports
// false if the point lies in an extension.
func (p Point[E]) Scalars() (values []E, ok bool) {
	if p.Values == nil || p.Modulus != nil {
		return nil, false
	}
	rows, cols := p.Values.Dims()
	if cols != 1 {
		return nil, false
	}
	values = make([]E, rows)
	for variable := range values {
		values[variable] = p.Values.At(variable, 0)
	}
	return values, true
}

// point is a Point in plain storage: the rows of Values, one after another.
type point[E any] struct{ values, modulus []E }

func (p point[E]) degree() int { return max(1, len(p.modulus)-1) }

func (p point[E]) export(e *kernel.Engine[E]) Point[E] {
	exported := Point[E]{Values: raw.WrapMat(e, e.Clone(kernel.Wrap(len(p.values)/p.degree(), p.degree(), p.values)))}
	if p.modulus != nil {
		exported.Modulus = raw.WrapMat(e, e.Clone(kernel.Wrap(1, len(p.modulus), p.modulus)))
	}
	return exported
}

// unpack checks that p fits the space. It leaves out whether the modulus is irreducible.
func (p Point[E]) unpack(e *kernel.Engine[E], space *linalg.Space[E]) (own point[E], err error) {
	if p.Values == nil {
		return own, fmt.Errorf("%w: the point has no values", matrix.ErrShape)
	}
	if err := checkFields("the point", p.Values.Field(), e.Field); err != nil {
		return own, err
	}
	if own.modulus, err = check.ModulusRow(e, p.Modulus); err != nil {
		return own, err
	}
	values := raw.Mat(p.Values)
	if values.Rows != space.Vars || values.Cols != own.degree() {
		return own, fmt.Errorf("%w: the point has %d×%d values, and needs %d×%d", matrix.ErrShape, values.Rows, values.Cols, space.Vars, own.degree())
	}
	own.values = e.Clone(values).Data
	return own, nil
}

// extend prepares the space to be evaluated at p.
func (p point[E]) extend(e *kernel.Engine[E], space *linalg.Space[E]) (linalg.Extended[E], linalg.Point[E], error) {
	extended, err := linalg.Extend(e, space, p.modulus)
	if err != nil {
		return nil, linalg.Point[E]{}, fmt.Errorf("%w: the modulus makes no field: %w", matrix.ErrField, err)
	}
	return extended, linalg.Point[E]{Size: 1, Vars: dense.Count(space.Vars), Entries: p.values}, nil
}
