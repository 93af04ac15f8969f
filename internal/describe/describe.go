// Package describe holds the phrases from which results make their String.
package describe

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/matrix"
)

// Nil is the String of a nil result.
const Nil = "<nil>"

// listLimit is the most items that List shows.
const listLimit = 12

// List returns a text such as "[0 2 5]". Of a long list it gives the start and the length.
func List[T any](items []T) string {
	if len(items) <= listLimit {
		return fmt.Sprint(items)
	}
	return fmt.Sprintf("%s … %d in all]", strings.TrimSuffix(fmt.Sprint(items[:listLimit]), "]"), len(items))
}

// Count returns a text such as "1 edge" or "3 edges".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Shrinks says that a matrix sends one subspace into another.
func Shrinks[E any](shrunk, image *matrix.Subspace[E]) string {
	if shrunk.Field() == nil || image.Field() == nil {
		return "a subspace is missing"
	}
	return fmt.Sprintf("a subspace of dimension %d has an image of dimension %d", shrunk.Dim(), image.Dim())
}

// Point names a point whose modulus has so many coefficients, or none.
func Point(coefficients int) string {
	if coefficients == 0 {
		return "a point of the field"
	}
	return fmt.Sprintf("a point of an extension of degree %d", coefficients-1)
}

// Matrices names a substitution of matrices of one size.
func Matrices(size int) string {
	if size == 1 {
		return "scalars"
	}
	return fmt.Sprintf("%d×%d matrices", size, size)
}
