package degdet_test

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

// assignment is a problem from the OR-Library (Beasley, 1990), with its
// published least cost.
type assignment struct {
	name    string
	optimum int64
}

var assignments = []assignment{
	{"assign100", 305}, {"assign200", 475}, {"assign300", 626}, {"assign500", 991}, {"assignp800", 2239}, {"assignp5000", 48533},
}

// read returns the problem with its costs negated.
func (p assignment) read(t testing.TB) (n int, edges [][2]int, costs []int64) {
	text, err := os.ReadFile(testutil.Corpus(t, "data", "assign", p.name+".txt"))
	if err != nil {
		t.Fatal(err)
	}
	var numbers []int
	for word := range strings.FieldsSeq(string(text)) {
		numbers = append(numbers, testutil.Must(strconv.Atoi(word)))
	}
	n, numbers = numbers[0], numbers[1:]
	for k, number := range numbers {
		if !strings.HasPrefix(p.name, "assignp") {
			edges, costs = append(edges, [2]int{k / n, k % n}), append(costs, -int64(number))
		} else if k%3 == 2 {
			edges, costs = append(edges, [2]int{numbers[k-2] - 1, numbers[k-1] - 1}), append(costs, -int64(number))
		}
	}
	return n, edges, costs
}

// solve builds the space, finds and verifies the assignment, and checks it again.
func (p assignment) solve(t testing.TB, n int, edges [][2]int, costs []int64) degdet.Counts {
	result := certified(t, testutil.Must(matrix.Bipartite(rationals, n, n, edges)), costs, &degdet.Options{Vertex: true})
	expect(t, result, -p.optimum, true)
	rows, cols := map[int]bool{}, map[int]bool{}
	for k, uses := range result.Vertex.Uses {
		if uses == 1 {
			rows[edges[k][0]], cols[edges[k][1]] = true, true
		}
	}
	if len(rows) != n || len(cols) != n || result.S != nil || result.T != nil {
		t.Fatalf("the assignment covers %d rows and %d columns of %d, or the bases changed", len(rows), len(cols), n)
	}
	return result.Counts
}

func TestPublishedAssignments(t *testing.T) {
	for _, p := range assignments {
		t.Run(p.name, func(t *testing.T) {
			if testing.Short() && p != assignments[0] {
				t.Skip("large")
			}
			n, edges, costs := p.read(t)
			t.Logf("%+v", p.solve(t, n, edges, costs))
		})
	}
}

func BenchmarkAssignment(b *testing.B) {
	for _, p := range assignments {
		b.Run(p.name, func(b *testing.B) {
			n, edges, costs := p.read(b)
			b.ReportAllocs()
			for b.Loop() {
				p.solve(b, n, edges, costs)
			}
		})
	}
}

// BenchmarkDenseSkew solves and verifies 200 dense skew-symmetric matrices of
// rank two and size 101: random ones, and the edges of a graph in hidden bases.
func BenchmarkDenseSkew(b *testing.B) {
	const n, vars = 101, 200
	source := planted.New(large, 1)
	edges := randomEdges(source.Rand, n, vars)
	for i := range n {
		edges[i] = [2]int{i, (i + 1) % n}
	}
	change := source.Invertible(n)
	graph := testutil.Must(testutil.Must(matrix.Tutte(large, n, edges)).Transform(change, change.Transpose()))
	for k, a := range []*matrix.Space[uint64]{denseSkew(source, n, vars), graph} {
		for _, bits := range []int{10, 60} {
			costs := randomCosts(source.Rand, vars, 1<<bits)
			b.Run(fmt.Sprintf("%s/%d-bit", []string{"random", "graph"}[k], bits), func(b *testing.B) {
				var counts degdet.Counts
				for b.Loop() {
					counts = certified(b, a, costs, nil).Counts
				}
				b.ReportMetric(float64(counts.Ranks), "nc-ranks")
			})
		}
	}
}
