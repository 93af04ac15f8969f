// Package matrix is exact linear algebra over any [field.Field], and the types
// that the algorithms of this module take and return. Choose it to compute with
// numbers without rounding, or to build the input of another package.
//
//   - [Dense] is a matrix of field elements, with product, rank, determinant,
//     echelon form, kernel, inverse, solve, and the characteristic polynomial
//     [Dense.CharPoly].
//   - [Sparse] is a matrix of field elements that stores only its nonzeros, with
//     rank, both kernels and solve. Choose it for a large matrix of mostly zeros.
//   - [Subspace] is a subspace of column vectors in canonical form.
//   - [Space] is a matrix whose entries are linear in unknowns,
//     A0 + A1·x1 + … + Am·xm. Build one from dense coefficients, from sparse
//     terms, from a graph or matroid, or read one with package matio.
//
// # Conventions
//
// Indices count from 0. Shapes with no rows or no columns are ordinary values.
// Constructors copy their arguments, and methods return new values: only
// [Dense.Set] and UnmarshalJSON change anything. So goroutines may share a value
// while none of them calls those. The zero values of the types are not usable:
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
// use all cores. Over Q and number fields, elimination runs modulo primes, and the
// exact result is recovered from the residues and proved. Over Q, long solutions
// are found p-adically: one factorisation modulo a prime p gives them digit by digit
// in base p (Dixon, 1982). Other fields use their own scalar methods.
package matrix
