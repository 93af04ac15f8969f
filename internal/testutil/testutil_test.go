package testutil_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/internal/testutil"
)

func TestCheckIsSeeded(t *testing.T) {
	var runs [2][]uint64
	for i := range runs {
		testutil.Check(t, func(t *rapid.T) { runs[i] = append(runs[i], rapid.Uint64().Draw(t, "x")) })
	}
	if slices.Contains(os.Args, "-rapid.seed=0") {
		t.Skip("a random seed was asked for")
	}
	if len(runs[0]) == 0 || !slices.Equal(runs[0], runs[1]) {
		t.Error("two runs drew different values")
	}
}

func TestTableInCorpus(t *testing.T) {
	root := t.TempDir()
	t.Setenv("EDMONDS_CORPUS", root)
	if err := os.WriteFile(filepath.Join(root, "a.tsv"), []byte("file\trank\r\nx y\t3\r\n\nz\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	want := []map[string]string{{"file": "x y", "rank": "3"}, {"file": "z"}}
	if diff := cmp.Diff(want, testutil.Table(t, testutil.Corpus(t, "a.tsv"))); diff != "" {
		t.Error(diff)
	}
}
