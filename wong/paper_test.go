package wong_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/wong"
)

// These tests follow §6 of Ivanyos et al.

type rationalMatrix = *matrix.Dense[*big.Rat]

// place returns the 2×2 pattern with block in place of each one.
func place(block rationalMatrix, pattern ...int64) rationalMatrix {
	return matrix.FromInts(rationals, [][]int64{pattern[:2], pattern[2:]}).Kronecker(block)
}

// bordered returns Yi = (A, Bi + shift·A; 0, 0) and Z = (0, 0; A, shift·A).
func bordered(b *matrix.Space[*big.Rat], a rationalMatrix, shift int64) []rationalMatrix {
	mats := []rationalMatrix{place(a, 0, 0, 1, shift)}
	for _, m := range coefficients(b) {
		mats = append(mats, place(a, 1, shift, 0, 0).Add(place(m, 0, 1, 0, 0)))
	}
	return mats
}

func discrepancy(a *matrix.Space[*big.Rat]) int {
	_, cols := a.Dims()
	return cols - must(ncrank.Compute(background, a, nil)).Rank
}

// bestRank returns the rank that MaxRank reaches, and whether it is proven.
func bestRank(t *testing.T, a *matrix.Space[*big.Rat]) (rank int, proven bool) {
	t.Helper()
	_, err := wong.MaxRank(background, a, nil)
	if broken, ok := errors.AsType[*wong.PromiseError[*big.Rat]](err); ok {
		return rankAt(a, broken.Point, broken.Modulus), false
	}
	return maxRank(t, a).Rank, true
}

func TestLemma22(t *testing.T) {
	source := planted.New(rationals, 1)
	for height := range 4 {
		b := source.HiddenBlock(4, 4, 3, height+1, 4-height/2)
		a := must(matrix.NewSpace(bordered(b, source.Invertible(4), 0)...))
		want := height + 1 - height/2
		result := must(wong.Certify(background, a, []*big.Rat{big.NewRat(1, 1), big.NewRat(1000, 1), big.NewRat(1, 1), big.NewRat(2, 1)}, nil))
		if got := result.Shrunk.Dim() - result.Image.Dim(); got != want || discrepancy(b) != want {
			t.Errorf("discrepancies %d and %d, want %d", got, discrepancy(b), want)
		}
	}
}

// The paper calls the second family positive. Its zero blocks remain, so it is
// non-negative, and adding the sum of all to each gives a positive basis.
func TestTheorem23(t *testing.T) {
	skew := parse(rationals, skew3)
	projections := bordered(skew, matrix.Identity(rationals, 3), 1)
	for _, m := range projections {
		if !m.Mul(m).Equal(m) {
			t.Errorf("not a projection:\n%v", m)
		}
	}
	positive := bordered(skew, matrix.FromInts(rationals, [][]int64{{3, 2, 2}, {2, 3, 2}, {2, 2, 3}}), 1)
	total := positive[0].Add(positive[1]).Add(positive[2]).Add(positive[3])
	for k := range positive {
		positive[k] = positive[k].Add(total)
		for i := range 36 {
			if positive[k].At(i/6, i%6).Sign() <= 0 {
				t.Fatalf("not positive:\n%v", positive[k])
			}
		}
	}
	for _, mats := range [][]rationalMatrix{projections, positive} {
		a := must(matrix.NewSpace(mats...))
		if rank, proven := bestRank(t, a); rank != 5 || proven || discrepancy(a) != 0 {
			t.Errorf("rank %d, proven %v, discrepancy %d", rank, proven, discrepancy(a))
		}
		if _, err := wong.Nonsingular(background, a, nil); !errors.Is(err, wong.ErrPromise) {
			t.Errorf("got %v", err)
		}
	}
}

// corner is the construction of Lemma 26, for a square space.
func corner(b *matrix.Space[*big.Rat]) *matrix.Space[*big.Rat] {
	mats := coefficients(b)
	for k := range mats {
		mats[k] = place(mats[k], 0, 1, 0, 0)
	}
	return must(matrix.NewSpace(mats...))
}

func TestLemma26(t *testing.T) {
	for seed := range uint64(5) {
		source := planted.New(rationals, seed)
		left, right := thin(source, 4, 5, 1), thin(source, 4, 5, 2)
		a := corner(source.Hide(mix(must(matrix.RankOne(left, right)), source.Invertible(5))))
		if x, y := a.Coefficient(0), a.Coefficient(1); !x.Mul(y).Equal(y.Mul(x)) || nonsingular(t, a).Nonsingular {
			t.Errorf("seed %d: the corners do not commute, or are not singular", seed)
		}
		if got, want := maxRank(t, a).Rank, commonIndependent(left, right); got != want {
			t.Errorf("seed %d: rank %d, want %d", seed, got, want)
		}
	}
}

func TestTheorem25(t *testing.T) {
	a := corner(parse(rationals, skew3))
	if rank, proven := bestRank(t, a); 6-rank != 4 || proven || discrepancy(a) != 3 || nonsingular(t, a).Nonsingular {
		t.Errorf("rank %d, proven %v, discrepancy %d", rank, proven, discrepancy(a))
	}
}

func oracleRank[E any](a *matrix.Space[E]) (int, []E, error) {
	return wong.OracleRank(background, a.Field(), a.Vars(), func(values []E) (int, error) {
		return must(a.Evaluate(values)).Rank(), nil
	})
}

func TestProposition28(t *testing.T) {
	for seed := range uint64(10) {
		source := planted.New(rationals, seed)
		var semidefinite, homomorphisms []rationalMatrix
		for range 4 {
			root := thin(source, 7, 2, 1)
			semidefinite = append(semidefinite, root.Mul(root.Transpose()))
		}
		// All maps from C² to C³, as modules over Q(i).
		for _, unit := range coefficients(parse(rationals, "a b\nc d\nf g")) {
			homomorphisms = append(homomorphisms, place(unit, 1, 0, 0, 1), place(unit, 0, -1, 1, 0))
		}
		for _, mats := range [][]rationalMatrix{semidefinite, homomorphisms} {
			a := source.Hide(mix(must(matrix.NewSpace(mats...)), source.Invertible(len(mats))))
			rank, values, err := oracleRank(a)
			if err != nil || must(wong.Certify(background, a, values, nil)).Rank != rank {
				t.Errorf("seed %d: rank %d and error %v", seed, rank, err)
			}
		}
	}
}

// At rank 1, of the multipliers 0 and 1 neither helps, but 2 does.
func TestOracleMultipliersAreNonzero(t *testing.T) {
	if rank, _, err := oracleRank(parse(rationals, "1-x 0\n0 x")); rank != 2 || err != nil {
		t.Errorf("rank %d and error %v", rank, err)
	}
	small := prime(2)
	if rank, values, err := oracleRank(parse(small, "1-x 0\n0 x")); rank != 1 || len(values) != 1 || !errors.Is(err, matrix.ErrField) {
		t.Errorf("over GF(2), rank %d and error %v", rank, err)
	}
}

// Outside the black-box class the search stops short, and Certify says so.
func TestOracleIsOnlyALowerBound(t *testing.T) {
	a := path(rationals, 3)
	rank, values, err := oracleRank(a)
	if _, refusal := wong.Certify(background, a, values, nil); rank != 2 || err != nil || !errors.Is(refusal, wong.ErrNoWitness) {
		t.Errorf("rank %d, with errors %v and %v", rank, err, refusal)
	}
}
