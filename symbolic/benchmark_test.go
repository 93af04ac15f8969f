package symbolic_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/symbolic"
)

// quadratics returns the text of a dense matrix. Each entry has four quadratic terms,
// a linear one and a constant. If it is deficient, the last row repeats the first.
func quadratics(n, vars int, deficient bool) string {
	random := rand.New(rand.NewPCG(1, 2))
	rows, cells := make([]string, n), make([]string, n)
	for i := range rows {
		for j := range cells {
			var cell strings.Builder
			for range 4 {
				fmt.Fprintf(&cell, "%d*x%d*x%d + ", 1+random.IntN(9), random.IntN(vars), random.IntN(vars))
			}
			cells[j] = fmt.Sprintf("%sx%d - %d", cell.String(), random.IntN(vars), 1+random.IntN(9))
		}
		rows[i] = "[" + strings.Join(cells, ", ") + "]"
	}
	if deficient {
		rows[n-1] = rows[0]
	}
	return "[" + strings.Join(rows, ",\n") + "]"
}

func benchmarkText(b *testing.B, text string, rank int) {
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		result := must(symbolic.Rank(b.Context(), must(symbolic.Parse(text, rationals)), nil))
		if result.Rank != rank {
			b.Fatalf("got %v, want rank %d", result, rank)
		}
	}
}

// BenchmarkQuadratics reads and ranks 500×500 quadratics in 50 variables.
func BenchmarkQuadratics(b *testing.B) {
	b.Run("full", func(b *testing.B) { benchmarkText(b, quadratics(500, 50, false), 500) })
	b.Run("deficient", func(b *testing.B) { benchmarkText(b, quadratics(500, 50, true), 499) })
}

// BenchmarkProducts reads and ranks 1000×1000 copies of x*y.
func BenchmarkProducts(b *testing.B) {
	benchmarkText(b, strings.Repeat(strings.Repeat("x*y, ", 999)+"x*y\n", 1000), 1)
}

// framework returns the bars of a rigid framework in space. Each new joint is held by
// three bars, and then a tenth as many bars again are added. Bars join joints whose
// numbers differ by at most reach.
func framework(joints, reach int) (bars [][2]int) {
	random := rand.New(rand.NewPCG(3, 4))
	for j := 1; j < joints; j++ {
		count := 3
		if j%10 < 3 {
			count++
		}
		earlier := random.Perm(min(j, reach))
		for _, back := range earlier[:min(count, len(earlier))] {
			bars = append(bars, [2]int{j - 1 - back, j})
		}
	}
	return bars
}

// rigidity returns the Jacobian of the squared lengths of the bars.
func rigidity(bars [][2]int, dimension int) *matrixOverQ {
	var lengths []*symbolic.Formula
	for _, bar := range bars {
		var squares []*symbolic.Formula
		for axis := range dimension {
			at := func(joint int) *symbolic.Formula { return symbolic.Var(fmt.Sprintf("p%d_%d", joint, axis)) }
			squares = append(squares, at(bar[0]).Sub(at(bar[1])).Pow(2))
		}
		lengths = append(lengths, symbolic.Sum(squares...))
	}
	return must(symbolic.Jacobian(rationals, lengths, nil))
}

// randomBars returns a random graph of mean degree 12, which has no joint that hangs
// by three bars to ease the elimination.
func randomBars(joints int) (bars [][2]int) {
	random := rand.New(rand.NewPCG(5, 6))
	for j := range joints {
		for _, step := range random.Perm(joints - 1)[:6] {
			bars = append(bars, [2]int{j, (j + 1 + step) % joints})
		}
	}
	return bars
}

// BenchmarkRigidity builds and ranks the rigidity matrix of 2,000 joints in space.
func BenchmarkRigidity(b *testing.B) {
	const joints = 2000
	for _, c := range []struct {
		name string
		bars [][2]int
	}{{"truss", framework(joints, 30)}, {"scattered", framework(joints, joints)}, {"random", randomBars(joints)}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if result := must(symbolic.Rank(b.Context(), rigidity(c.bars, 3), nil)); result.Rank != 3*joints-6 {
					b.Fatalf("got %v, want a rigid framework", result)
				}
			}
		})
	}
}
