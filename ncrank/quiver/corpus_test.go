package quiver_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

type corpusCase struct {
	Name         string
	P            uint64
	Theta, Kappa []int64
	Factors      [][]int
	module       *quiver.Representation[uint64]
}

func readCorpus(t testing.TB, path ...string) []corpusCase {
	var texts []json.RawMessage
	if err := json.Unmarshal(must(os.ReadFile(testutil.Corpus(t, path...))), &texts); err != nil || len(texts) == 0 {
		t.Fatalf("%v has %d cases, error %v", path, len(texts), err)
	}
	cases := make([]corpusCase, len(texts))
	for i, text := range texts {
		cases[i].Name = fmt.Sprint(i)
		if err := json.Unmarshal(text, &cases[i]); err != nil {
			t.Fatal(err)
		}
		cases[i].module = must(quiver.Read(bytes.NewReader(text), prime(cases[i].P)))
	}
	return cases
}

func TestCorpusFiltrations(t *testing.T) {
	for _, c := range readCorpus(t, "cases", "quivers.json") {
		t.Run(c.Name, func(t *testing.T) { wantFactors(t, filter(t, c.module, c.Theta, c.Kappa).Factors, c.Factors) })
	}
}

func TestCorpusSkyscrapers(t *testing.T) {
	for _, c := range readCorpus(t, "data", "quiver", "skyscraper.json") {
		t.Run(c.Name, func(t *testing.T) {
			wantFactors(t, filter(t, c.module, c.Theta, c.Kappa).Factors, c.Factors)
			invariant := must(quiver.Skyscraper(t.Context(), c.module, c.Kappa, nil))
			wantFactors(t, invariant.Filtrations[0].Factors, c.Factors)
			if err := quiver.VerifySkyscraper(c.module, c.Kappa, invariant); err != nil {
				t.Error(err)
			}
		})
	}
}
