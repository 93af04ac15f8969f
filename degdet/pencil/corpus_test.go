package pencil_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix/matio"
)

func open(t testing.TB, parts ...string) *os.File {
	file := testutil.Must(os.Open(testutil.Corpus(t, parts...)))
	t.Cleanup(func() { file.Close() })
	return file
}

func TestCorpusCases(t *testing.T) {
	for _, row := range testutil.Table(t, testutil.Corpus(t, "cases", "pencils", "degrees.tsv")) {
		t.Run(row["file"], func(t *testing.T) {
			a := testutil.Must(pencil.Read(open(t, "cases", "pencils", row["file"]), q, nil))
			result := solve(t, a, nil)
			index := strings.Replace(fmt.Sprint(result.Index), "-1", "-", 1)
			if fmt.Sprint(result.Degrees) != "["+row["degrees"]+"]" || index != row["index"] {
				t.Errorf("got %v, want %v", result, row)
			}
			if result.Exact == (row["file"] == "gyroscopic.txt") {
				t.Errorf("Exact is %t: %v", result.Exact, result)
			}
			if result.Regular {
				checkReduction(t, a, rand.New(rand.NewPCG(1, 2)))
			}
		})
	}
}

func readDescriptor(t testing.TB, name string, entries matio.Entries) *pencil.Matrix[*big.Rat] {
	e, a := open(t, "data", "descriptor", name+"_E.mtx.gz"), open(t, "data", "descriptor", name+"_A.mtx.gz")
	return testutil.Must(pencil.ReadDescriptor(e, a, q, &pencil.ReadOptions{Options: matio.Options{Entries: entries}}))
}

func descriptors(t testing.TB) []map[string]string {
	return testutil.Table(t, testutil.Corpus(t, "data", "descriptor", "expected.tsv"))
}

func checkDescriptor(t testing.TB, row map[string]string, result *pencil.Result[*big.Rat]) {
	got := fmt.Sprint(len(result.Degrees), result.Index, result.Freedom, result.Exact)
	if want := strings.Join([]string{row["rows"], row["index"], row["degree"], "true"}, " "); got != want {
		t.Errorf("rank, index, freedom and Exact are %s, want %s", got, want)
	}
}

func TestCorpusDescriptors(t *testing.T) {
	for _, row := range descriptors(t) {
		t.Run(row["name"], func(t *testing.T) {
			checkDescriptor(t, row, solve(t, readDescriptor(t, row["name"], matio.Constant), nil))
			// Parameters in place of numbers can only raise the degree.
			mixed := solve(t, readDescriptor(t, row["name"], matio.Mixed), nil)
			var degree int
			if _, err := fmt.Sscan(row["degree"], &degree); err != nil || !mixed.Exact || mixed.Freedom < degree {
				t.Errorf("the mixed reading gives %v", mixed)
			}
		})
	}
}

// BenchmarkDescriptor reads each system of the corpus, and proves its index.
func BenchmarkDescriptor(b *testing.B) {
	for _, row := range descriptors(b) {
		b.Run(row["name"], func(b *testing.B) {
			for b.Loop() {
				a := readDescriptor(b, row["name"], matio.Constant)
				checkDescriptor(b, row, testutil.Must(pencil.Compute(ctx, a, nil)))
			}
		})
	}
}

// BenchmarkPlanted hides a Kronecker form of 100 rows behind dense changes of basis over Q.
func BenchmarkPlanted(b *testing.B) {
	forms := map[string]kronecker{
		"regular":  {finite: 70, infinite: []int{10, 10, 5, 3, 1, 1}},
		"singular": {finite: 70, infinite: []int{10, 5}, left: []int{0, 4}, right: []int{2, 7}},
	}
	for _, name := range []string{"regular", "singular"} {
		a := plant(q, rand.New(rand.NewPCG(1, 2)), forms[name])
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				same(b, "blocks", testutil.Must(pencil.Compute(ctx, a, nil)).Infinite, forms[name].infinite)
			}
		})
	}
}
