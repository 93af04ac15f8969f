package wong

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Triangular says whether a space can be made triangular, with the proof.
//
// Let S be the element at Point, and R be Basis. For every coefficient A, the
// matrix (S·R)⁻¹·A·R is block upper triangular. The answer is yes if the
// diagonal blocks in each place commute with each other. It is no if, in the
// first place, no proper invariant subspace holds the images of the commutators.
type Triangular[E any] struct {
	// Triangularizable reports whether a change of both bases, over some
	// extension of the field, makes every coefficient upper triangular.
	Triangularizable bool
	// Point and Modulus name an invertible element, as in [Result].
	Point, Modulus []E `stored:"elements"`
	// Basis is invertible, and lies over the field of the space.
	Basis *matrix.Dense[E]
	// Blocks lists the sizes of the diagonal blocks.
	Blocks []int
}

// Triangularizable decides whether a square space is triangularizable over some
// extension of its field (Ivanyos et al., Corollary 21). It needs values whose
// element S is invertible, such as [Nonsingular] finds. For any others the error
// matches [matrix.ErrSingular]. The modulus is nil unless the values lie in an
// extension.
//
// The answer is yes just if the commutators of the matrices S⁻¹·A generate a
// nilpotent ideal J (Lemma 20). For m dense n×n coefficients it takes
// O(m²·n⁴) field operations.
func Triangularizable[E any](ctx context.Context, a *matrix.Space[E], values, modulus []E, opts *Options) (result *Triangular[E], err error) {
	if err := checkSquare(a); err != nil {
		return nil, err
	}
	defer work.Catch("wong", &err)
	e, space := open(ctx, a, opts)
	p, err := ownPoint(e, space, values, modulus)
	if err != nil {
		return nil, fmt.Errorf("wong: %w", err)
	}
	family, err := quotients(e, space, p)
	if err != nil {
		return nil, fmt.Errorf("wong: %w", err)
	}
	if !lifts(e) {
		return assemble(e, p, series(e, space.Cols, family)), nil
	}
	throughPrimes(e, space, &p.values, func(r reduction) ([]linalg.Subspace[uint64], modular.Outcome) {
		family, err := quotients(r.e, r.space, point[uint64]{values: r.values})
		if err != nil {
			return nil, modular.Skip
		}
		return series(r.e, space.Cols, family), modular.Solved
	}, func(guess []linalg.Subspace[E]) bool {
		result = assemble(e, p, guess)
		return checkTriangular(e, space, result) == nil
	})
	return result, nil
}

// quotients yields S⁻¹·A for each coefficient A, where S is the element at p.
//
// Over an extension it yields the coordinates of each. They generate the same
// algebra, because that algebra does not depend on S, and so is its own conjugate.
func quotients[E any](e *kernel.Engine[E], space *linalg.Space[E], p point[E]) (iter.Seq[kernel.Mat[E]], error) {
	extended, at, err := p.extend(e, space)
	if err != nil {
		return nil, err
	}
	n, degree, vars := space.Cols, p.degree(), space.Used()
	if rank := extended.Rank(at); rank < n {
		return nil, fmt.Errorf("%w: the rank at the point is %d, not %d", matrix.ErrSingular, rank, n)
	}
	if space.HasConstant() {
		vars = append(vars, linalg.Constant)
	}
	return func(yield func(kernel.Mat[E]) bool) {
		if p.modulus == nil {
			divide := inverse(e, evaluate(e, space, p.values))
			for _, variable := range vars {
				if !yield(e.Transpose(divide(e.Transpose(space.Coefficient(e, variable))))) {
					return
				}
			}
			return
		}
		_, divide := extended.Factor(at)
		for _, variable := range vars {
			columns := e.Transpose(space.Coefficient(e, variable))
			targets, solutions := e.Zeros(n*degree, n), e.Zeros(n, n*degree)
			for j := range n {
				copy(targets.Row(j*degree), columns.Row(j))
			}
			divide(solutions, targets)
			for c := range degree {
				coordinate := e.Blank(n, n)
				for i := range coordinate.Data {
					coordinate.Data[i] = solutions.Data[i*degree+c]
				}
				if !yield(coordinate) {
					return
				}
			}
		}
	}, nil
}

// commutators yields X·Y − Y·X for each pair of the matrices.
func commutators[E any](e *kernel.Engine[E], mats []kernel.Mat[E]) iter.Seq[kernel.Mat[E]] {
	return func(yield func(kernel.Mat[E]) bool) {
		for k, x := range mats {
			for _, y := range mats[:k] {
				e.Env.Check()
				commutator := e.Product(x, y)
				if e.MulSub(commutator, y, x); !yield(commutator) {
					return
				}
			}
		}
	}
}

// independent returns a basis of the span of the n×n matrices.
func independent[E any](e *kernel.Engine[E], n int, mats iter.Seq[kernel.Mat[E]]) []kernel.Mat[E] {
	var basis []kernel.Mat[E]
	span := linalg.NewSpan(e, n*n)
	for m := range mats {
		if span.Add(linalg.Vectors[E]{Dense: kernel.Wrap(1, n*n, m.Data)}); span.Dim() > len(basis) {
			basis = append(basis, m)
		}
		if len(basis) == n*n {
			break
		}
	}
	return basis
}

// series follows Kⁿ ⊇ J(Kⁿ) ⊇ J²(Kⁿ) ⊇ … and returns its limit, and then a
// complement of each term in the one before. The paper multiplies out the
// powers of J, but their images are enough, and far smaller.
func series[E any](e *kernel.Engine[E], n int, family iter.Seq[kernel.Mat[E]]) []linalg.Subspace[E] {
	generators := independent(e, n, family)
	algebra, brackets := spanOf(e, n, n, generators...), spanOf(e, n, n, independent(e, n, commutators(e, generators))...)
	var layers []linalg.Subspace[E]
	for term := whole[E](n); ; {
		// The term is invariant, so J sends it onto the invariant subspace that
		// its images under the commutators generate.
		next := newGrowth(e, n)
		for fresh := next.add(linalg.Basis(e, brackets.Image(e, term))); fresh.Dim() > 0; {
			e.Env.Check()
			fresh = next.add(linalg.Basis(e, algebra.Image(e, fresh)))
		}
		if next.sum.Dim() == term.Dim() {
			layers = append(layers, term)
			slices.Reverse(layers)
			return layers
		}
		layers, term = append(layers, complement(e, next.sum, term)), next.sum
	}
}

// assemble makes the result from what series returns.
func assemble[E any](e *kernel.Engine[E], p point[E], layers []linalg.Subspace[E]) *Triangular[E] {
	n := layers[0].Ambient()
	result := &Triangular[E]{Triangularizable: layers[0].Dim() == 0, Point: p.values, Modulus: p.modulus}
	basis, left := e.Blank(n, n), 0
	for _, layer := range layers {
		if dim := layer.Dim(); dim > 0 {
			kernel.CopyTranspose(basis.ColRange(left, left+dim), linalg.AsDense(e, linalg.Basis(e, layer)))
			result.Blocks, left = append(result.Blocks, dim), left+dim
		}
	}
	result.Basis = raw.WrapMat(e, basis)
	return result
}
