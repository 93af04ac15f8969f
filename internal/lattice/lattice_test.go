package lattice

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

func randomVector(random *rand.Rand, length, bits int) []*big.Int {
	vector := make([]*big.Int, length)
	for k := range vector {
		vector[k] = new(big.Int)
		for bit := range bits {
			vector[k].SetBit(vector[k], bit, random.UintN(2))
		}
		if random.IntN(2) == 0 {
			vector[k].Neg(vector[k])
		}
	}
	return vector
}

func rationalMatrix(rows [][]*big.Int) *matrix.Dense[*big.Rat] {
	var data []*big.Rat
	for _, entry := range slices.Concat(rows...) {
		data = append(data, new(big.Rat).SetInt(entry))
	}
	return matrix.NewDense(field.Rationals{}, len(rows), len(rows), data)
}

func TestReduceMeetsTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		n := 1 + trial%6
		basis := make([][]*big.Int, n)
		for i := range basis {
			basis[i] = randomVector(random, n, 10+random.IntN(60))
		}
		before := rationalMatrix(basis)
		Reduce(nil, basis)
		after := rationalMatrix(basis)
		for _, pair := range [][2]*matrix.Dense[*big.Rat]{{before, after}, {after, before}} {
			change, err := pair[0].Transpose().Solve(pair[1].Transpose())
			if err != nil {
				t.Fatal(err)
			}
			for k := range n * n {
				if !change.At(k/n, k%n).IsInt() {
					t.Fatalf("the lattice changed from\n%v\nto\n%v", before, after)
				}
			}
		}
		dot := func(a, b *matrix.Dense[*big.Rat]) *big.Rat { return a.Mul(b.Transpose()).At(0, 0) }
		var orthogonal []*matrix.Dense[*big.Rat]
		for k := range n {
			row := after.Slice(k, k+1, 0, n)
			for j, earlier := range orthogonal {
				if j == k-1 && dot(row, row).Cmp(new(big.Rat).Mul(dot(earlier, earlier), big.NewRat(3, 4))) < 0 {
					t.Fatalf("row %d breaks Lovász's condition in\n%v", k, after)
				}
				component := new(big.Rat).Quo(dot(row, earlier), dot(earlier, earlier))
				if new(big.Rat).Abs(component).Cmp(big.NewRat(1, 2)) > 0 {
					t.Fatalf("row %d has component %v along row %d", k, component, j)
				}
				row = row.Sub(earlier.Scale(component))
			}
			orthogonal = append(orthogonal, row)
		}
	}
}

// checkSigns compares the signs of x + w·v and y + r·v for every integer v
// with Σ|v_k| ≤ budget.
func checkSigns(w, r []*big.Int, x, y *big.Int, budget int) bool {
	if len(w) == 0 {
		return x.Sign() == y.Sign()
	}
	for v := -budget; v <= budget; v++ {
		factor := big.NewInt(int64(v))
		if !checkSigns(w[1:], r[1:], new(big.Int).Add(x, product(w[0], factor)), new(big.Int).Add(y, product(r[0], factor)), budget-max(v, -v)) {
			return false
		}
	}
	return true
}

func checkRound(t *testing.T, w []*big.Int, n int) {
	t.Helper()
	rounded := Round(nil, w, n)
	if !checkSigns(w, rounded, new(big.Int), new(big.Int), n-1) {
		t.Fatalf("Round(%v, %d) = %v changes a sign", w, n, rounded)
	}
	m := float64(len(w))
	published := 4*m*m*m + m*(m+2)*math.Log2(float64(n))
	if bits := float64(largest(rounded).BitLen()); bits > RoundedBits(len(w), n) || bits > published {
		t.Fatalf("Round(%v, %d) has %v bits", w, n, bits)
	}
}

func TestRoundKeepsEverySign(t *testing.T) {
	for code := range 11 * 11 * 11 {
		w := []*big.Int{big.NewInt(int64(code%11 - 5)), big.NewInt(int64(code/11%11-5) * 7), big.NewInt(int64(code/121-5) * 3)}
		checkRound(t, w, 2+code%4)
	}
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 240 {
		m := trial % 6
		w := randomVector(random, m, 600)
		// Small numbers at far apart scales tie, or nearly tie, on many vectors.
		if trial/6%4 > 0 {
			w = randomVector(random, m, 2)
			for range trial / 6 % 4 {
				for k, digit := range randomVector(random, m, 1) {
					w[k].Add(w[k].Lsh(w[k], 300), digit)
				}
			}
		}
		checkRound(t, w, 2+random.IntN(7))
	}
}

func TestRoundStops(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	round := func(env *work.Env) (err error) {
		defer work.Catch("lattice", &err)
		Round(env, randomVector(rand.New(rand.NewPCG(3, 3)), 30, 100), 9)
		return nil
	}
	if err := round(work.New(ctx, 1, 0)); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if err := round(work.New(context.Background(), 1, 1000)); !errors.Is(err, fault.ErrTooLarge) {
		t.Errorf("with little memory: %v", err)
	}
}
