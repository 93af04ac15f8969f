// Package matrix is exact linear algebra over any [field.Field], and the types
// that every algorithm of this module takes and returns.
//
//   - [Dense] is a matrix of field elements, with product, rank, determinant,
//     echelon form, kernel, inverse and solve.
//   - [Subspace] is a subspace of column vectors in canonical form.
//   - [Space] is a matrix whose entries are linear in unknowns,
//     A0 + A1·x1 + … + Am·xm. Build one from dense coefficients, from sparse
//     terms, from a graph or matroid, or read one with package matio.
//
// # Conventions
//
// Indices count from 0. Shapes with no rows or no columns are ordinary values.
// Constructors copy their arguments, and methods return new values: only
// [Dense.Set] changes anything. So values may be shared between goroutines, as
// long as none of them calls Set. The zero values of the types are not usable:
// a function that returns an error refuses them as arguments, as it does nil.
//
// Bad data, such as a term outside a Space, is an error. A programmer's slip on
// a Dense or a Subspace, such as an index out of range or a product of
// mismatched shapes, panics with an error that matches [ErrShape] or [ErrField].
//
// The types have Equal methods, which github.com/google/go-cmp uses.
//
// # Speed
//
// Over GF(p) and GF(p^k), products and elimination run on vector kernels and
// use all cores. Over Q and number fields, elimination runs modulo primes, and
// the result is checked exactly. Other fields use their own scalar methods.
package matrix
