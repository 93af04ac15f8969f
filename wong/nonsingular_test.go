package wong_test

import (
	"errors"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/wong"
)

// upper returns m upper triangular matrices. In each diagonal place but the dead
// one, two of them are opposite and the rest are zero. So for m ≥ 2 the space is
// singular just if there is a dead place, and the sum of all is nilpotent.
func upper[E any](s *planted.Source[E], n, m, dead int) []*matrix.Dense[E] {
	mats := make([]*matrix.Dense[E], m)
	for k := range mats {
		mats[k] = s.Dense(n, n)
		for i := range n {
			for j := range i + 1 {
				mats[k].Set(i, j, s.Field.Zero())
			}
		}
	}
	for i := range n {
		if pair, value := s.Perm(m), s.Nonzero(); i != dead {
			mats[pair[0]].Set(i, i, value)
			mats[pair[1]].Set(i, i, s.Field.Neg(value))
		}
	}
	return mats
}

func (c trial[E]) hiddenTriangular() {
	n := c.dim()
	dead := c.IntN(2*n + 1)
	mats := upper(c.Source, n, 2+c.IntN(3), dead)
	a := must(matrix.NewSpace(mats...))
	if c.IntN(2) == 0 {
		a = must(matrix.NewAffineSpace(mats[0], mats[1:]...))
	}
	if c.IntN(2) == 0 {
		a = mix(a, c.Invertible(a.Vars()))
	}
	a = c.Hide(a)
	decision := nonsingular(c.t, a)
	if decision.Nonsingular != (dead >= n) || decision.Nonsingular && !triangularizable(c.t, a, decision.Point, decision.Modulus) {
		c.t.Fatalf("dead place %d, but %+v for\n%v", dead, decision, a)
	}
}

// triangularizable compares with Lemma 20, taken literally.
func (c trial[E]) triangularizable() {
	f, n := c.Field, min(c.dim(), 4)
	mats := []*matrix.Dense[E]{matrix.Identity(f, n), thin(c.Source, n, n, 1), thin(c.Source, n, n, 1)}
	generators := must(matrix.NewSpace(mats...))
	commutator := must(matrix.NewSpace(mats[1].Mul(mats[2]).Sub(mats[2].Mul(mats[1]))))
	reached := matrix.FullSubspace(f, n)
	for range n {
		reached = must(commutator.Image(reached))
		for range n {
			reached = must(generators.Image(reached))
		}
	}
	if got := triangularizable(c.t, c.Hide(generators), pointOf(f, 1, 0, 0), nil); got != (reached.Dim() == 0) {
		c.t.Fatalf("got %v for\n%v", got, generators)
	}
}

// Each diagonal block is a multiple of a rotation, which has no eigenvector over Q or GF(7).
func TestTriangularOnlyOverAnExtension(t *testing.T) {
	rotations(t, rationals)
	rotations(t, prime(7))
}

func rotations[E any](t *testing.T, f field.Field[E]) {
	a := planted.New(f, 1).Hide(parse(f, "x-y,z-y,x,z\ny-z,x-y,y,0\n0,0,y-z,z-x\n0,0,x-z,y-z"))
	decision := nonsingular(t, a)
	if !decision.Nonsingular || !triangularizable(t, a, decision.Point, decision.Modulus) {
		t.Errorf("%v: got %+v", f, decision)
	}
}

// The prose of §5.1 would return the common kernel when it is zero.
func TestCommonKernelIsTheWitness(t *testing.T) {
	f := prime(5)
	if decision := nonsingular(t, parse(f, "0 x\n0 y")); !decision.Shrunk.Equal(matrix.CoordinateSubspace(f, 2, 0)) {
		t.Errorf("got %+v", decision)
	}
}

// Past the sizes of the properties, where the lifted witness takes many primes.
func TestLargerTriangularOverQ(t *testing.T) {
	for _, dead := range []int{-1, 8} {
		source := planted.New(rationals, 4)
		a := source.Hide(must(matrix.NewSpace(upper(source, 16, 4, dead)...)))
		if decision := nonsingular(t, a); decision.Nonsingular != (dead < 0) || dead < 0 && !triangularizable(t, a, decision.Point, decision.Modulus) {
			t.Errorf("dead place %d: got %+v", dead, decision)
		}
	}
}

func TestTriangularizableNeedsAnInvertibleElement(t *testing.T) {
	_, err := wong.Triangularizable(background, parse(rationals, "x 0\n0 y"), pointOf(rationals, 1, 0), nil, nil)
	if !errors.Is(err, matrix.ErrSingular) {
		t.Errorf("got %v", err)
	}
}
