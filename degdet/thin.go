package degdet

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
)

// thin is a dense coefficient as left·right, with as many columns in left as its
// rank. If that is low, the two are far smaller than their product.
type thin[E any] struct{ left, right kernel.Mat[E] }

// thinFactors returns the factors of each of s.Dense: its pivot columns, and its
// reduced echelon form.
func thinFactors[E any](e *kernel.Engine[E], s *linalg.Space[E]) []thin[E] {
	factors := make([]thin[E], len(s.Dense))
	inner, cost := e, 0.0
	if len(s.Dense) >= 2*e.Env.Workers() {
		inner, cost = e.With(e.Env.Serial()), e.Cost(4*float64(len(s.Dense))*float64(s.Rows)*float64(s.Cols))
	}
	e.Env.Ranges(len(s.Dense), 1, cost, func(k, _ int) {
		m := s.Dense[k].Mat
		form := linalg.RowSpace(inner, s.Cols, linalg.From(linalg.Vectors[E]{Dense: m}))
		factors[k] = thin[E]{e.Blank(s.Rows, form.Dim()), linalg.AsDense(e, linalg.Basis(e, form))}
		kernel.CopyCols(factors[k].left, m, form.Pivots)
	})
	return factors
}

// reduceThin returns s and its thin factors modulo a prime, if they have images.
// It multiplies the dense coefficients out again, which is faster than reducing them.
func reduceThin[E any](word *kernel.Engine[uint64], s *linalg.Space[E], factors []thin[E], m modular.Map,
) (reduced *linalg.Space[uint64], images []thin[uint64], ok bool) {
	rest := *s
	rest.Dense = nil
	if reduced, ok = linalg.MapSpace(word, &rest, modular.Reducer[E](m)); !ok {
		return nil, nil, false
	}
	word.Env.Reserve("a copy of the space", 8*float64(len(factors))*float64(s.Rows)*float64(s.Cols))
	for k, pair := range factors {
		left, leftOK := linalg.MapVectors(word, linalg.Vectors[E]{Dense: pair.left}, modular.Reducer[E](m))
		right, rightOK := linalg.MapVectors(word, linalg.Vectors[E]{Dense: pair.right}, modular.Reducer[E](m))
		if !leftOK || !rightOK {
			return nil, nil, false
		}
		if product := word.Product(left.Dense, right.Dense); !word.AllZero(product) {
			reduced.Dense = append(reduced.Dense, linalg.Coefficient[uint64]{Var: s.Dense[k].Var, Mat: product})
			images = append(images, thin[uint64]{left.Dense, right.Dense})
		}
	}
	return reduced, images, true
}
