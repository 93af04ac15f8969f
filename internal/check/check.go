// Package check holds the checks that the verifiers of several packages share.
// They trust nothing in their arguments but the engine and the space.
package check

import (
	"errors"
	"fmt"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// maxDegree bounds the extension that a point may lie in. No search needs more than 38.
const maxDegree = 64

// Field checks that a part of a result is there, and over the field of the matrix.
func Field[E any](e *kernel.Engine[E], part string, f field.Field[E]) error {
	if !field.Same(f, e.Field) {
		return wrongField(part, f, e.Field)
	}
	return nil
}

func wrongField(part string, f, want fmt.Stringer) error {
	if f == nil {
		return fmt.Errorf("%w: %s is missing or uninitialised", matrix.ErrField, part)
	}
	return fmt.Errorf("%w: %s is over %v, and the matrix is over %v", matrix.ErrField, part, f, want)
}

// Maps checks that every coefficient sends shrunk into image.
func Maps[E any](e *kernel.Engine[E], space *linalg.Space[E], shrunk, image *matrix.Subspace[E]) error {
	if shrunk == nil || image == nil {
		return errors.New("a subspace is missing")
	}
	if err := Field(e, "the shrunk subspace", shrunk.Field()); err != nil {
		return err
	}
	if err := Field(e, "the image", image.Field()); err != nil {
		return err
	}
	if image.Ambient() != space.Rows || shrunk.Ambient() != space.Cols {
		return fmt.Errorf("the subspaces are for a %d×%d matrix, and this one is %d×%d", image.Ambient(), shrunk.Ambient(), space.Rows, space.Cols)
	}
	if !linalg.Maps(e, space, raw.Subspace(shrunk), raw.Subspace(image)) {
		return errors.New("the matrix does not send the shrunk subspace into the stated image")
	}
	return nil
}

// checkModulus checks the form of the modulus of an extension. extended.New tests
// whether it is irreducible, which only over a finite field is always decided.
func checkModulus[E any](e *kernel.Engine[E], modulus []E) error {
	if !modular.Finite(e.Field) {
		return fmt.Errorf("%w: the point extends an infinite field", matrix.ErrField)
	}
	if degree := len(modulus) - 1; degree < 1 || degree > maxDegree || !e.Equal(modulus[degree], e.One()) {
		return fmt.Errorf("%w: the modulus is not one monic polynomial of degree 1 to %d", matrix.ErrField, maxDegree)
	}
	return nil
}

// ModulusRow checks a modulus that is a matrix of one row, and returns that. A nil matrix
// stands for no extension.
func ModulusRow[E any](e *kernel.Engine[E], row *matrix.Dense[E]) (modulus []E, err error) {
	if row == nil {
		return nil, nil
	}
	if err := Field(e, "the modulus", row.Field()); err != nil {
		return nil, err
	}
	if m := raw.Mat(row); m.Rows == 1 {
		modulus = m.Row(0)
	}
	return modulus, checkModulus(e, modulus)
}

// Elements returns canonical copies of values that came from outside.
func Elements[E any](f field.Field[E], values []E) (reduced []E, err error) {
	reduced = make([]E, len(values))
	for k, value := range values {
		if reduced[k], err = field.Reduce(f, value); err != nil {
			return nil, fmt.Errorf("%w: value %d: %w", matrix.ErrField, k, err)
		}
	}
	return reduced, nil
}

// Point checks the form of a value for each of so many variables, in the
// extension by modulus unless that is nil. It returns canonical copies of both.
func Point[E any](e *kernel.Engine[E], vars int, values, modulus []E) (ownValues, ownModulus []E, err error) {
	if modulus != nil {
		if ownModulus, err = Elements(e.Field, modulus); err != nil {
			return nil, nil, fmt.Errorf("the modulus: %w", err)
		}
		if err := checkModulus(e, ownModulus); err != nil {
			return nil, nil, err
		}
	}
	if need := vars * max(1, len(modulus)-1); len(values) != need {
		return nil, nil, fmt.Errorf("%w: the point has %d values, and needs %d", matrix.ErrShape, len(values), need)
	}
	if ownValues, err = Elements(e.Field, values); err != nil {
		return nil, nil, fmt.Errorf("the point: %w", err)
	}
	return ownValues, ownModulus, nil
}
