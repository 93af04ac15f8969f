package ncrank_test

import (
	"bytes"
	"os"
	"strconv"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

func readFile[E any](path string, f field.Field[E], entries matio.Entries) *matrix.Space[E] {
	return testutil.Must(matio.Read(bytes.NewReader(testutil.Must(os.ReadFile(path))), f, &matio.Options{Entries: entries}))
}

// checkFile checks the rank of a file, through a saved certificate, and its
// commutative rank unless that is "-".
func checkFile[E any](t testing.TB, path string, f field.Field[E], entries matio.Entries, rank, commutative string) {
	a := readFile(path, f, entries)
	var file bytes.Buffer
	if err := ncrank.Save(&file, testutil.Must(ncrank.Compute(background, a, nil))); err != nil {
		t.Fatal(err)
	}
	result := testutil.Must(ncrank.Load(&file, f))
	if err := ncrank.Verify(a, result); err != nil {
		t.Fatal(err)
	}
	if strconv.Itoa(result.Rank) != rank || commutative != "-" && strconv.Itoa(result.CommutativeRank) != commutative {
		t.Errorf("ranks %d and %d, want %s and %s", result.Rank, result.CommutativeRank, rank, commutative)
	}
}

func TestCorpusCases(t *testing.T) {
	for _, row := range testutil.Table(t, testutil.Corpus(t, "cases", "ranks.tsv")) {
		t.Run(row["file"]+"/"+row["field"], func(t *testing.T) {
			path := testutil.Corpus(t, "cases", row["file"])
			if row["field"] == "Q" {
				checkFile(t, path, field.Rationals{}, matio.Constant, row["ncrank"], "-")
			} else {
				checkFile(t, path, prime(testutil.Must(strconv.ParseUint(row["field"], 10, 64))), matio.Constant, row["ncrank"], "-")
			}
		})
	}
}

// eachReading visits every reading of every Matrix Market file of the corpus.
func eachReading(t testing.TB, visit func(name string, rows int, check func(testing.TB))) {
	for _, row := range testutil.Table(t, testutil.Corpus(t, "data", "expected.tsv")) {
		path := testutil.Corpus(t, "data", "mtx", row["file"])
		for _, entries := range []matio.Entries{matio.Constant, matio.Generic, matio.Mixed, matio.Skew} {
			rank, commutative := row[entries.String()], row[entries.String()]
			if entries == matio.Skew {
				rank, commutative = row["skew_ncrank"], row["skew_rank"]
			}
			if rank == "-" {
				continue
			}
			visit(row["file"]+"/"+entries.String(), testutil.Must(strconv.Atoi(row["rows"])), func(t testing.TB) {
				if row["values"] == "complex" {
					checkFile(t, path, planted.NumberField(1, 0, 1), entries, rank, commutative)
				} else {
					checkFile(t, path, field.Rationals{}, entries, rank, commutative)
				}
			})
		}
	}
}

func TestCorpusMatrixMarket(t *testing.T) {
	eachReading(t, func(name string, rows int, check func(testing.TB)) {
		if rows <= 1000 || !testing.Short() {
			t.Run(name, func(t *testing.T) { check(t) })
		}
	})
}

// BenchmarkCorpus times reading, Compute, Save, Load and Verify together.
func BenchmarkCorpus(b *testing.B) {
	eachReading(b, func(name string, _ int, check func(testing.TB)) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				check(b)
			}
		})
	})
}
