package symbolic_test

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/symbolic"
)

var (
	word          = regexp.MustCompile(`[A-Za-z]\w*\(?`)
	simpleProduct = regexp.MustCompile(`(^|[ \[])(\w+(\*\*\d+)?\*)+\w+(\*\*\d+)?([ ,\]])`)
)

// renamed gives the variables new names, in the opposite alphabetical order.
func renamed(text string, names []string) string {
	slices.Sort(names)
	return word.ReplaceAllStringFunc(text, func(name string) string {
		if k := slices.Index(names, name); k >= 0 {
			return "v" + strconv.Itoa(len(names)-k)
		}
		return name
	})
}

// reordered reverses the factors of each product of names and numbers.
func reordered(text string) string {
	return simpleProduct.ReplaceAllStringFunc(text, func(match string) string {
		product := strings.Trim(match, " ,[]")
		factors := strings.Split(strings.ReplaceAll(product, "**", "^"), "*")
		slices.Reverse(factors)
		return strings.Replace(match, product, strings.Join(factors, "*"), 1)
	})
}

func checkCase[E any](t *testing.T, text string, f field.Field[E], rank int) {
	a := must(symbolic.Parse(text, f))
	wantRank(t, a, rank)
	wantRank(t, a.Transpose(), rank)
	for _, variant := range []string{renamed(text, a.Vars()), reordered(text), a.String()} {
		wantRank(t, must(symbolic.Parse(variant, f)), rank)
	}
	if err := symbolic.VerifyStructure(a, must(symbolic.Explain(t.Context(), a, nil))); err != nil {
		t.Error(err)
	}
}

func TestCorpus(t *testing.T) {
	got := reordered(renamed("[a*b**2*sin(a), 2*a*b**2]", []string{"a", "b"}))
	if got != "[v2*v1**2*sin(v2), v1^2*v2*2]" {
		t.Fatalf("the variants are %s", got)
	}
	for _, row := range testutil.Table(t, testutil.Corpus(t, "cases", "ordinary", "ranks.tsv")) {
		t.Run(row["file"], func(t *testing.T) {
			text := string(must(os.ReadFile(testutil.Corpus(t, "cases", "ordinary", row["file"]))))
			if rank := must(strconv.Atoi(row["rank"])); row["field"] == "Q" {
				checkCase(t, text, rationals, rank)
			} else {
				checkCase(t, text, prime(must(strconv.ParseUint(row["field"], 10, 64))), rank)
			}
		})
	}
}
