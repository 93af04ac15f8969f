package brascamplieb_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/scaling/brascamplieb"
)

type exact = matrix.Dense[*big.Rat]

var rationals field.Field[*big.Rat] = field.Rationals{}

func must[T any](value T, err error) T { return testutil.Must(value, err) }

func ints(maps ...[][]int64) (exacts []*exact) {
	for _, rows := range maps {
		exacts = append(exacts, matrix.FromInts(rationals, rows))
	}
	return exacts
}

func fractions(texts ...string) (values []*big.Rat) {
	for _, text := range texts {
		values = append(values, must(rationals.Parse(text)))
	}
	return values
}

func young() []*exact { return ints([][]int64{{1, 0}}, [][]int64{{0, 1}}, [][]int64{{1, -1}}) }

type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

func logOf(x *big.Rat) float64 {
	mantissa := new(big.Float)
	exponent := new(big.Float).SetRat(x).MantExp(mantissa)
	leading, _ := mantissa.Float64()
	return math.Log(math.Abs(leading)) + float64(exponent)*math.Ln2
}

// solve returns a verified result whose bounds are close, and whose Gaussians have a ratio between them.
func solve(t fataler, maps []*exact, exponents []*big.Rat, tolerance float64) *brascamplieb.Result {
	t.Helper()
	ctx := context.Background()
	result, err := brascamplieb.Constant(ctx, maps, exponents, &brascamplieb.Options{Tolerance: tolerance, Budget: 300})
	if err == nil {
		err = brascamplieb.Verify(maps, exponents, result)
	}
	if err != nil {
		t.Fatalf("exponents %v: %v", exponents, err)
	}
	decision := must(brascamplieb.Decide(ctx, maps, exponents, nil))
	if err := brascamplieb.VerifyDecision(maps, exponents, decision); err != nil || decision.Finite != result.Finite {
		t.Fatalf("the decision is %v with error %v, and the result %v", decision, err, result)
	}
	if !result.Finite {
		return result
	}
	if math.Abs(result.LogLower) < 700 && result.Upper > result.Lower*(1+tolerance) {
		t.Fatalf("the constant is %v, which is not within %v", result, tolerance)
	}
	_, n := maps[0].Dims()
	sum, ratio := matrix.NewDense(rationals, n, n, nil), 0.0
	for j, b := range maps {
		sum = sum.Add(b.Transpose().Mul(result.Gaussians[j]).Mul(b).Scale(exponents[j]))
		p, _ := exponents[j].Float64()
		ratio += p * logOf(result.Gaussians[j].Det()) / 2
	}
	wantLog(t, result, ratio-logOf(sum.Det())/2)
	return result
}

func wantLog(t fataler, result *brascamplieb.Result, log float64) {
	t.Helper()
	const rounding = 1e-11
	if !(result.LogLower-rounding <= log && log <= result.LogUpper+rounding) {
		t.Fatalf("the constant is %v, want exp(%v) = %v", result, log, math.Exp(log))
	}
}

// beckner returns the logarithm of the sharp constant in Young's inequality (Beckner, 1975).
func beckner(exponents []*big.Rat) (log float64) {
	entropy := func(x *big.Rat) float64 {
		if x.Sign() == 0 {
			return 0
		}
		value, _ := x.Float64()
		return value * logOf(x)
	}
	for _, p := range exponents {
		log += (entropy(new(big.Rat).Sub(big.NewRat(1, 1), p)) - entropy(p)) / 2
	}
	return log
}

func youngExponents(first, second *big.Rat) []*big.Rat {
	third := big.NewRat(2, 1)
	return []*big.Rat{first, second, third.Sub(third, first).Sub(third, second)}
}

func TestYoungEverywhere(t *testing.T) {
	const steps = 5
	for i := int64(0); i <= steps+1; i++ {
		for j := int64(0); j <= steps+1 && i+j <= 2*steps; j++ {
			exponents := youngExponents(big.NewRat(i, steps), big.NewRat(j, steps))
			result := solve(t, young(), exponents, 1e-9)
			largest := max(i, j, 2*steps-i-j)
			if result.Finite != (largest <= steps) {
				t.Fatalf("exponents %v: %v", exponents, result)
			}
			if !result.Finite {
				continue
			}
			wantLog(t, result, beckner(exponents))
			if unattained := largest == steps && min(i, j, 2*steps-i-j) > 0; unattained != (len(result.Critical) > 0) {
				t.Errorf("exponents %v: split along %v", exponents, result.Critical)
			}
		}
	}
}

func TestLongDenominatorsNearTheBoundary(t *testing.T) {
	for _, gap := range fractions("1/1500", "1e-9", "1e-18", "1e-40") {
		inside := youngExponents(new(big.Rat).Sub(big.NewRat(1, 1), gap), big.NewRat(997, 1500))
		wantLog(t, solve(t, young(), inside, 1e-14), beckner(inside))
		outside := youngExponents(new(big.Rat).Add(big.NewRat(1, 1), gap), big.NewRat(997, 1500))
		if result := solve(t, young(), outside, 1e-6); result.Finite {
			t.Errorf("exponents %v: %v", outside, result)
		}
	}
}

func TestAnyMagnitude(t *testing.T) {
	exponents := fractions("2/3", "2/3", "2/3")
	for _, entries := range [][]string{{"1e400", "0", "0", "1"}, {"1", "1", "1", "1." + fmt.Sprintf("%0500d", 1)}} {
		change, maps := matrix.NewDense(rationals, 2, 2, fractions(entries...)), young()
		for j := range maps {
			maps[j] = maps[j].Mul(change)
		}
		result := solve(t, maps, exponents, 1e-6)
		wantLog(t, result, beckner(exponents)-logOf(change.Det()))
		if result.Lower != 0 && result.Upper != math.Inf(1) || result.Upper == 0 || result.Lower == math.Inf(1) {
			t.Errorf("beyond float64, the bounds are %v and %v", result.Lower, result.Upper)
		}
	}
}

// Four planes with a Jordan block for their cross ratio have only a critical subspace whose
// images are all half of their spaces. The constant is that of the diagonal block, twice.
func TestUnattainedWithProportionalParts(t *testing.T) {
	halves := fractions("1/2", "1/2", "1/2", "1/2")
	lines := solve(t, ints([][]int64{{1, 0}}, [][]int64{{0, 1}}, [][]int64{{1, 1}}, [][]int64{{1, 3}}), halves, 1e-13)
	planes := ints([][]int64{{1, 0, 0, 0}, {0, 1, 0, 0}}, [][]int64{{0, 0, 1, 0}, {0, 0, 0, 1}},
		[][]int64{{1, 0, 1, 0}, {0, 1, 0, 1}}, [][]int64{{1, 0, 3, 1}, {0, 1, 0, 3}})
	wantLog(t, solve(t, planes, halves, 1e-13), 2*lines.LogLower)
}

// A block triangular datum has the product of the constants of its diagonal blocks, and a change
// of variables divides a constant by determinants.
func TestHiddenTriangularData(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		s := planted.New(rationals, rapid.Uint64().Draw(t, "seed"))
		exponents := youngExponents(big.NewRat(51+s.Int64N(49), 100), big.NewRat(51+s.Int64N(49), 101))
		exponents = append(exponents, new(big.Rat).Sub(big.NewRat(1, 1), exponents[0]))
		// A block is Young's inequality on the first three functions, or Hölder's on the first and last.
		blocks := [][][]int64{{{1, 0}, {0, 1}, {1, -1}, nil}, {{1}, nil, nil, {1}}}
		rows, n, log := make([][][]int64, 4), 0, 0.0
		for range 1 + s.IntN(3) {
			kind := s.IntN(2)
			for j, row := range blocks[kind] {
				if row != nil {
					rows[j] = append(rows[j], slices.Concat(make([]int64, n), row))
				}
			}
			n += 2 - kind
			log += float64(1-kind) * beckner(exponents[:3])
		}
		right, maps := s.Invertible(n), make([]*exact, 4)
		log -= logOf(right.Det())
		for j := range maps {
			b := matrix.NewDense(rationals, len(rows[j]), n, nil)
			for i, row := range rows[j] {
				for k := range n {
					if b.Set(i, k, s.Element()); k < len(row) {
						b.Set(i, k, big.NewRat(row[k], 1))
					}
				}
			}
			left := s.Invertible(len(rows[j]))
			p, _ := exponents[j].Float64()
			maps[j], log = left.Mul(b).Mul(right), log-p*logOf(left.Det())
		}
		wantLog(t, solve(t, maps, exponents, 1e-6), log)
	})
}

// For maps of rank one the constant is finite just if no set of rows has more weight than rank (Barthe, 1998).
func TestRankOneAgreesWithListingEverySubset(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		s := planted.New(rationals, rapid.Uint64().Draw(t, "seed"))
		const n, count, share = 3, 6, 4
		vectors, exponents := make([][]int64, count), make([]*big.Rat, count)
		var maps []*exact
		for j := range vectors {
			vectors[j] = []int64{s.Int64N(3) - 1, s.Int64N(3) - 1, s.Int64N(2)}
			maps, exponents[j] = append(maps, ints(vectors[j:j+1])...), new(big.Rat)
		}
		for range n * share {
			p := exponents[s.IntN(count)]
			p.Add(p, big.NewRat(1, share))
		}
		finite := true
		for set := 1; set < 1<<count; set++ {
			var chosen [][]int64
			weight := new(big.Rat)
			for j := range count {
				if set>>j&1 == 1 {
					chosen = append(chosen, vectors[j])
					weight.Add(weight, exponents[j])
				}
			}
			finite = finite && weight.Cmp(big.NewRat(int64(ints(chosen)[0].Rank()), 1)) <= 0
		}
		if result := solve(t, maps, exponents, 1e-6); result.Finite != finite {
			t.Fatalf("rows %v, exponents %v: %v", vectors, exponents, result)
		}
	})
}

type corpusCase struct {
	Maps      [][][]int64
	Exponents []string
	Constant  *float64
}

func readCorpus(t testing.TB) (cases []corpusCase) {
	data := must(os.ReadFile(testutil.Corpus(t, "cases", "brascamp-lieb.json")))
	if err := json.Unmarshal(data, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%d cases, error %v", len(cases), err)
	}
	return cases
}

func TestCorpus(t *testing.T) {
	for i, c := range readCorpus(t) {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			result := solve(t, ints(c.Maps...), fractions(c.Exponents...), 1e-6)
			if result.Finite != (c.Constant != nil) {
				t.Fatalf("the constant is %v", result)
			}
			if result.Finite {
				wantLog(t, result, math.Log(*c.Constant))
			}
		})
	}
}
