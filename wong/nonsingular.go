package wong

import (
	"context"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Decision says whether a square space has an invertible element, with the proof.
type Decision[E any] struct {
	// Nonsingular reports whether there is one, over the field or an extension.
	Nonsingular bool
	// Point and Modulus name one if there is, as in [Result], and are otherwise nil.
	Point, Modulus []E `stored:"elements"`
	// Shrunk is a singularity witness if there is none, and is otherwise nil:
	// every coefficient sends it into Image, which has a smaller dimension.
	Shrunk, Image *matrix.Subspace[E]
}

// Nonsingular finds an invertible element of a square space, or a singularity
// witness (Ivanyos et al., Theorem 2 and Algorithm 1, TriAlgo). Unlike the paper,
// it gives a witness over Q too. It does not find the rank of a singular space:
// by Lemma 26, that is as hard as for any space.
//
// The promise is that some change of both bases, over the field or an extension,
// makes every coefficient upper triangular, the constant term included. If it is
// broken, the decision is still proven, or the error is a *[PromiseError].
//
// For m dense n×n coefficients it takes at most n rounds, typically about m, of
// at most m + 1 Wong sequences, each of O(m·n³) field operations.
func Nonsingular[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (decision *Decision[E], err error) {
	if err := checkSquare(a); err != nil {
		return nil, err
	}
	defer work.Catch("wong", &err)
	e, space := open(ctx, a, opts)
	start := e.Blank(1, space.Vars)
	kernel.Fill(start, e.One())
	var found outcome[E]
	if lifts(e) {
		found = triAlgoThroughPrimes(e, space, start.Data)
	} else {
		found = solve(e, space, triangularMethod, start.Data)
	}
	switch {
	case found.rank == space.Cols:
		return &Decision[E]{Nonsingular: true, Point: found.values, Modulus: found.modulus}, nil
	case found.status != proved:
		return nil, found.failure(e, "the space is not triangularizable")
	}
	return &Decision[E]{Shrunk: raw.WrapSubspace(e, found.shrunk), Image: raw.WrapSubspace(e, found.image)}, nil
}

// triAlgo is Algorithm 1 as a loop. It grows a subspace U whose image has the
// same dimension, and keeps the point's element A invertible between the two.
// The paper's recursive call is the next round, on the quotients by them.
//
// The paper combines the elements on the way back from the recursion. Doing so
// at once lets A serve as a candidate in Lemma 17, where it soon covers every
// diagonal entry that any coefficient does, and so cuts the rounds.
func (s *search[E]) triAlgo() {
	e, n := s.e, s.space.Cols
	transposed, used := s.space.Transpose(e), s.space.Used()
	// A move may lower the rank outside U, so the best point is kept aside.
	best := s.values
	defer func() { s.values = best }()
	s.status, s.shrunk, s.image = proved, zero[E](n), zero[E](n)
	for next := 0; s.shrunk.Dim() == s.image.Dim() && s.rank < n; {
		done := s.shrunk.Dim()
		if done == n {
			s.status = cramped
			return
		}
		// Line 3. The prose of §5.1 has this test backwards.
		if common := s.space.Preimage(e, s.image); common.Dim() > done {
			s.shrunk = common
			return
		}
		// Lines 5 to 11, up to the earliest limit that is not zero in the quotient.
		equations := linalg.AsDense(e, linalg.Basis(e, linalg.Annihilator(e, s.image)))
		limit := firstLimit(e, transposed, linalg.AsDense(e, evaluate(e, s.space, s.values)), equations)
		variable := linalg.Constant
		for tried := 0; limit.Dim() == done; tried++ {
			if tried == len(used) {
				s.status = stuck
				return
			}
			variable, next = used[next], (next+1)%len(used)
			limit = firstLimit(e, transposed, s.space.Coefficient(e, variable), equations)
		}
		s.shrunk, s.image = limit, s.space.Image(e, limit)
		if variable != linalg.Constant && s.shrunk.Dim() == s.image.Dim() {
			if s.combine(variable); s.reaches(s.values, s.rank) {
				best = s.values
			}
		}
	}
}

// combine is line 20. It moves along a variable until the element is invertible
// on s.shrunk. The determinant there is a nonzero polynomial in the multiplier,
// of degree at most the dimension.
//
// A small field may have no such multiplier. The rounds go on regardless, so
// that a witness lies over that field, and only a point needs an extension.
func (s *search[E]) combine(variable int) {
	e, dim := s.e, s.shrunk.Dim()
	basis := e.Transpose(linalg.AsDense(e, linalg.Basis(e, s.shrunk)))
	invertible := func(values []E) bool {
		value := linalg.AsDense(e, evaluate(e, s.space, values))
		return linalg.Rank(e, linalg.Vectors[E]{Dense: e.Product(value, basis)}) == dim
	}
	if !invertible(s.values) {
		s.move(s.unit(variable), dim, invertible)
	}
}

// firstLimit returns the limit of the first Wong sequence of (a, B) modulo an
// image, as a subspace of the whole domain. The rows of equations define that
// image, and transposed is the transpose of B.
//
// It follows the orthogonal sequence, the second of the transposes, because that
// one grows, and so each vector passes through the space only once.
func firstLimit[E any](e *kernel.Engine[E], transposed *linalg.Space[E], a, equations kernel.Mat[E]) linalg.Subspace[E] {
	n, induced := a.Cols, linalg.Vectors[E]{Dense: e.Product(equations, a)}
	flipped := linalg.Transpose(e, induced)
	null := e.Transpose(linalg.AsDense(e, linalg.Basis(e, linalg.Kernel(e, n, linalg.From(induced)))))
	weights := linalg.AsDense(e, linalg.Basis(e, linalg.Kernel(e, equations.Rows, linalg.From(flipped))))
	// Each vector w of the sequence is stored after w·null, which is zero just if
	// w has a preimage. So the echelon form lists those that have one last.
	offset, preimages := null.Cols, inverse(e, flipped)
	terms := newGrowth(e, offset+n)
	for weights.Rows > 0 {
		e.Env.Check()
		images := linalg.AsDense(e, linalg.Basis(e, transposed.Image(e, rowSpace(e, e.Product(weights, equations)))))
		tagged := e.Zeros(images.Rows, offset+n)
		e.MulAdd(tagged.ColRange(0, offset), images, null)
		kernel.Copy(tagged.ColRange(offset, offset+n), images)
		fresh := terms.add(linalg.Vectors[E]{Dense: tagged})
		outside, _ := slices.BinarySearch(fresh.Pivots, offset)
		weights = preimages(linalg.AsDense(e, linalg.Basis(e, fresh)).View(outside, fresh.Dim(), offset, offset+n))
	}
	limit := linalg.AsDense(e, linalg.Basis(e, terms.sum)).ColRange(offset, offset+n)
	return linalg.Kernel(e, n, linalg.From(linalg.Vectors[E]{Dense: limit}))
}

// triAlgoThroughPrimes is the algorithm of §5.2. A triangularizable space stays
// so modulo every prime that divides no denominator, so one failure is final.
//
// The paper tries primes up to a bound, and then knows only that the space is
// singular or not triangularizable. But all primes save finitely many take the
// same path as Q would, so their witnesses lift, and an exact check ends the search.
func triAlgoThroughPrimes[E any](e *kernel.Engine[E], space *linalg.Space[E], start []E) outcome[E] {
	s := &search[E]{e: e, space: space}
	throughPrimes(e, space, &start, func(r reduction) ([]linalg.Subspace[uint64], modular.Outcome) {
		found := newSearch(r.e, r.space, r.values).run(triangularMethod)
		if found.status == proved && found.rank < space.Cols {
			return []linalg.Subspace[uint64]{found.shrunk, found.image}, modular.Solved
		}
		s.status, s.values = found.status, integers(e, found.values)
		s.rank = s.rankAt(s.values)
		return nil, modular.Stop
	}, s.adopt)
	return s.outcome
}
