package linalg

import "slices"

// WithoutConstant returns s with A0 left out. It shares the storage of s.
//
// A Wong sequence need not push a solution of B·x = w through A0: as A0 has the
// identity in B, that image is w less the images under the other coefficients.
// Leaving it out keeps the span of a mixed matrix a coordinate subspace.
func (s *Space[E]) WithoutConstant() *Space[E] {
	rest, t := *s, s.Sparse
	if len(s.Dense) > 0 && s.Dense[0].Var == Constant {
		rest.Dense = s.Dense[1:]
	}
	if k, _ := slices.BinarySearch(t.Var, 0); k > 0 {
		rest.Sparse = &Terms[E]{Var: t.Var[k:], Row: t.Row[k:], Col: t.Col[k:], Coef: t.Coef[k:]}
	}
	return &rest
}
