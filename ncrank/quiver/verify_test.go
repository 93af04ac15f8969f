package quiver_test

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

type filtration = quiver.Filtration[*big.Rat]

func span(rows ...[]int64) *matrix.Subspace[*big.Rat] {
	return matrix.FromInts(rationals, rows).RowSpace()
}

// onePlane maps a plane onto a line, with the kernel spanned by (7, −1). For θ = (1, 0) the kernel
// has the slope 1, and the rest 1/2.
func onePlane() *quiver.Representation[*big.Rat] {
	onto := matrix.NewDense(rationals, 1, 2, []*big.Rat{big.NewRat(1, 7), big.NewRat(1, 1)})
	return must(quiver.New(rationals, []int{2, 1}, []quiver.Arrow[*big.Rat]{{From: 0, To: 1, Map: onto}}))
}

func keep(f *filtration, members ...int) {
	var own filtration
	for _, i := range members {
		own.Factors, own.Slopes = append(own.Factors, f.Factors[i]), append(own.Slopes, f.Slopes[i])
		own.Subrepresentations = append(own.Subrepresentations, f.Subrepresentations[i])
		own.Witnesses = append(own.Witnesses, f.Witnesses[i])
	}
	*f = own
}

func TestVerifyRefusesForgeries(t *testing.T) {
	r, theta := onePlane(), []int64{1, 0}
	flag := func(f *filtration, basis *matrix.Dense[*big.Rat], heights ...*big.Int) {
		f.Witnesses[1].Flags = []quiver.Flag[*big.Rat]{{Basis: basis, Heights: heights}, {}}
	}
	one, zero := matrix.Identity(rationals, 1), new(big.Int)
	wide := matrix.FromInts(rationals, [][]int64{{1, 1}})
	for words, forge := range map[string]func(f *filtration){
		"1 slopes":                  func(f *filtration) { f.Slopes = f.Slopes[:1] },
		"1 factors":                 func(f *filtration) { f.Factors = f.Factors[:1] },
		"1 witnesses":               func(f *filtration) { f.Witnesses = f.Witnesses[:1] },
		"not <nil>":                 func(f *filtration) { f.Slopes[0] = nil },
		"vertex 1 needs a subspace": func(f *filtration) { f.Subrepresentations[0][1] = span([]int64{0, 0}) },
		"1×1 basis":                 func(f *filtration) { flag(f, wide.Transpose(), zero) },
		"a 1×1 basis":               func(f *filtration) { flag(f, wide, zero) },
		"1 heights":                 func(f *filtration) { flag(f, one, zero, zero) },
		"1 subspaces for 2":         func(f *filtration) { f.Subrepresentations[0] = f.Subrepresentations[0][:1] },
		"vertex 1 needs":            func(f *filtration) { f.Subrepresentations[0][1] = nil },
		"vertex 0 needs":            func(f *filtration) { f.Subrepresentations[0][0] = span([]int64{1}) },
		"leads out":                 func(f *filtration) { f.Subrepresentations[0][0] = span([]int64{1, 0}) },
		"does not hold":             func(f *filtration) { f.Subrepresentations[1][0] = span([]int64{1, 0}) },
		"has the dimensions":        func(f *filtration) { f.Factors[0][1]++ },
		"factor 2 is zero":          func(f *filtration) { keep(f, 0, 1, 1); f.Factors[2] = []int{0, 0} },
		"has the slope":             func(f *filtration) { f.Slopes[1] = big.NewRat(1, 3) },
		"add up to":                 func(f *filtration) { keep(f, 0) },
		"0 rounds":                  func(f *filtration) { f.Witnesses[0].Rounds = 0 },
		"65537 rounds":              func(f *filtration) { f.Witnesses[0].Rounds = 1<<16 + 1 },
		"1 flags for 2":             func(f *filtration) { f.Witnesses[0].Flags = make([]quiver.Flag[*big.Rat], 1) },
		"must have a 1×1":           func(f *filtration) { flag(f, matrix.Identity(rationals, 2), zero) },
		"and 1 heights":             func(f *filtration) { flag(f, one, nil) },
		"dependent":                 func(f *filtration) { flag(f, one.Sub(one), zero) },
		"not a prime":               func(f *filtration) { f.Witnesses[0].Prime = 15 },
		"root":                      func(f *filtration) { f.Witnesses[0].Root = 1 },
		"0: its prime divides":      func(f *filtration) { f.Witnesses[0].Prime = 7 },
		"1: its prime divides": func(f *filtration) {
			flag(f, one.Scale(big.NewRat(1, 5)), zero)
			f.Witnesses[1].Prime = 5
		},
		"not hold the one before": func(f *filtration) {
			keep(f, 0, 0, 1)
			f.Subrepresentations[1] = []*matrix.Subspace[*big.Rat]{span([]int64{0, 0}), span([]int64{1})}
			f.Factors[1] = []int{-1, 1}
		},
		"rise too far": func(f *filtration) {
			keep(f, 1)
			f.Factors[0], f.Slopes[0] = []int{2, 1}, big.NewRat(2, 3)
		},
		"as steep": func(f *filtration) {
			// The line at vertex 1 is a subrepresentation too, and both factors are semistable.
			f.Subrepresentations[0] = []*matrix.Subspace[*big.Rat]{span([]int64{0, 0}), span([]int64{1})}
			f.Factors, f.Slopes = [][]int{{0, 1}, {2, 0}}, []*big.Rat{new(big.Rat), big.NewRat(1, 1)}
		},
	} {
		forged := filter(t, r, theta, nil)
		forge(forged)
		wantError(t, quiver.Verify(r, theta, nil, forged), quiver.ErrCertificate, words)
	}
	wantError(t, quiver.Verify(r, theta, nil, nil), quiver.ErrCertificate, "missing")

	// A witness may also be played in the field itself.
	exact := filter(t, r, theta, nil)
	exact.Witnesses[1].Prime = 0
	if err := quiver.Verify(r, theta, nil, exact); err != nil {
		t.Error(err)
	}
}

func TestVerifyRefusesOtherFields(t *testing.T) {
	r, theta := kroneckerBlock(prime(3), 1, 1), []int64{1, 0}
	for words, forge := range map[string]func(f *quiver.Filtration[uint64]){
		"a subspace is over": func(f *quiver.Filtration[uint64]) {
			f.Subrepresentations[0][0] = matrix.FullSubspace(prime(5), 1)
		},
		"a flag is over": func(f *quiver.Filtration[uint64]) {
			flag := quiver.Flag[uint64]{Basis: matrix.Identity(prime(5), 1), Heights: []*big.Int{new(big.Int)}}
			f.Witnesses[0].Flags = []quiver.Flag[uint64]{flag, {}}
		},
		"names a prime": func(f *quiver.Filtration[uint64]) { f.Witnesses[0].Prime = 5 },
	} {
		forged := filter(t, r, theta, nil)
		forge(forged)
		wantError(t, quiver.Verify(r, theta, nil, forged), quiver.ErrCertificate, words)
	}
}

func TestVerifyStabilityAndSkyscraperRefuseForgeries(t *testing.T) {
	type stability = quiver.Stability[*big.Rat]
	r, weight := onePlane(), []int64{1, -2}
	kernel := must(quiver.Semistable(background, r, weight, nil)).Destabilizing
	for words, forged := range map[string]*stability{
		"missing":      nil,
		"claims":       {Semistable: true, Destabilizing: kernel},
		"rise too far": {Semistable: true, Witness: quiver.Witness[*big.Rat]{Rounds: 3}},
		"leads out":    {Destabilizing: []*matrix.Subspace[*big.Rat]{span([]int64{1, 0}), kernel[1]}},
		"weight 0":     {Destabilizing: []*matrix.Subspace[*big.Rat]{span([]int64{0, 0}), kernel[1]}},
	} {
		wantError(t, quiver.VerifyStability(r, weight, forged), quiver.ErrCertificate, words)
	}
	both := must(quiver.Semistable(background, r, []int64{0, 0}, nil))
	both.Destabilizing = kernel
	wantError(t, quiver.VerifyStability(r, []int64{0, 0}, both), quiver.ErrCertificate, "claims")
	wantError(t, quiver.VerifySkyscraper(r, nil, nil), quiver.ErrCertificate, "each of the 2")
	invariant := must(quiver.Skyscraper(background, r, nil, nil))
	invariant.Filtrations[1] = invariant.Filtrations[0]
	wantError(t, quiver.VerifySkyscraper(r, nil, invariant), quiver.ErrCertificate, "vertex 1")
	invariant.Filtrations = invariant.Filtrations[:1]
	wantError(t, quiver.VerifySkyscraper(r, nil, invariant), quiver.ErrCertificate, "each of the 2")
}

// Whatever its flags, no witness passes for a representation that is not semistable.
func TestNoWitnessForTheUnstable(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		s, r := smallRepresentation(t)
		dims := r.Dims()
		theta, kappa := randomWeights(s, len(dims), -1, 1), slices.Repeat([]int64{1}, len(dims))
		honest := filter(t, r, theta, kappa)
		if len(honest.Factors) < 2 {
			return
		}
		forged := &quiver.Filtration[uint64]{
			Factors: [][]int{dims}, Slopes: []*big.Rat{slopeOf(theta, kappa, dims)},
			Subrepresentations: honest.Subrepresentations[len(honest.Factors)-1:],
		}
		for range 40 {
			// Either every vertex has a flag, or a single one has.
			witness, only := quiver.Witness[uint64]{Rounds: 1 + s.IntN(3)}, s.IntN(2*len(dims))
			for v, dim := range dims {
				var flag quiver.Flag[uint64]
				if dim > 0 && (only == v || only >= len(dims)) {
					flag.Basis = s.Invertible(dim)
					for _, height := range randomWeights(s, dim, -8, 8) {
						flag.Heights = append(flag.Heights, big.NewInt(height<<35))
					}
				}
				witness.Flags = append(witness.Flags, flag)
			}
			forged.Witnesses = []quiver.Witness[uint64]{witness}
			if quiver.Verify(r, theta, kappa, forged) == nil {
				t.Fatalf("the witness %v passed, but the factors are %v", witness, honest.Factors)
			}
		}
	})
}
