package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/symbolic"
)

func init() { comparisons["ordinary"] = compareOrdinary }

// formulaFamilies gives the text of a matrix for each size. Once a peer has run out
// of patience, it is spared the larger sizes.
var formulaFamilies = []struct {
	name  string
	sizes []int
	text  func(random *rand.Rand, n int) string
}{
	{"quadratics in 50 variables", []int{2, 3, 4}, quadraticsText},
	{"product of linear matrices, one short of full rank", []int{3, 4, 5, 6}, productText},
	{"rigidity in space, by joints", []int{4, 5, 6, 8}, rigidityText},
	{"x*y in every place", []int{30, 100, 300}, func(_ *rand.Rand, n int) string {
		return formulaText(n, n, func(int, int) string { return "x*y" })
	}},
}

func formulaText(rows, cols int, entry func(i, j int) string) string {
	lines, cells := make([]string, rows), make([]string, cols)
	for i := range lines {
		for j := range cells {
			cells[j] = entry(i, j)
		}
		lines[i] = "[" + strings.Join(cells, ", ") + "]"
	}
	return "[" + strings.Join(lines, ", ") + "]"
}

func quadraticsText(random *rand.Rand, n int) string {
	return formulaText(n, n, func(int, int) string {
		var terms []string
		for range 4 {
			terms = append(terms, fmt.Sprintf("%d*x%d*x%d", 1+random.IntN(9), random.IntN(50), random.IntN(50)))
		}
		return strings.Join(terms, " + ")
	})
}

func productText(random *rand.Rand, n int) string {
	factors := make([]string, 2*n*n)
	for k := range factors {
		factors[k] = fmt.Sprintf("(%d*x%d + %d)", 1+random.IntN(9), random.IntN(4), 1+random.IntN(9))
	}
	return formulaText(n, n, func(i, j int) string {
		var terms []string
		for k := range n - 1 {
			terms = append(terms, factors[i*n+k]+"*"+factors[(n+j)*n+k])
		}
		return strings.Join(terms, " + ")
	})
}

// rigidityText joins each joint to the four before it.
func rigidityText(_ *rand.Rand, joints int) string {
	var bars [][2]int
	for j := range joints {
		for i := max(0, j-4); i < j; i++ {
			bars = append(bars, [2]int{i, j})
		}
	}
	return formulaText(len(bars), 3*joints, func(row, col int) string {
		for end, joint := range bars[row] {
			if col/3 == joint {
				return fmt.Sprintf("p%d - p%d", col, 3*bars[row][1-end]+col%3)
			}
		}
		return "0"
	})
}

// compareOrdinary needs Debian's python3-sympy. Both sides' times include reading.
func compareOrdinary(folder string) error {
	fmt.Println("| matrix | size | rank | SymPy's Matrix | its DomainMatrix | Rank | best SymPy / Rank |")
	file, driver := filepath.Join(folder, "formulas.txt"), filepath.Join(folder, "driver", "ordinary.py")
	for _, family := range formulaFamilies {
		var theirs [2]float64
		for _, n := range family.sizes {
			text := family.text(rand.New(rand.NewPCG(1, 1)), n)
			rank, ours, err := timeOrdinary(text)
			if err == nil {
				err = os.WriteFile(file, []byte(text), 0o600)
			}
			for k, method := range []string{"rank", "domain"} {
				if err == nil && !math.IsInf(theirs[k], 1) {
					theirs[k], err = timePeer(rank, nil, *python, driver, file, method)
				}
			}
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %d | %d | %s | %s | %.4f | %s |\n", family.name, n, rank,
				cell(theirs[0]), cell(theirs[1]), ours, ratio(min(theirs[0], theirs[1]), ours))
		}
	}
	return nil
}

func timeOrdinary(text string) (rank int, seconds float64, err error) {
	seconds = best(func() {
		a, failure := symbolic.Parse(text, field.Rationals{})
		if err = failure; err != nil {
			return
		}
		result, failure := symbolic.Rank(context.Background(), a, nil)
		if err = failure; err == nil {
			rank = result.Rank
		}
	})
	return rank, seconds, err
}
