package matio_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

var awkwardName = rapid.OneOf(
	rapid.SampledFrom([]string{"x", "y", "xy", "e", "e1", "i", "inv", "NaN", "v1", "v2", "x1", "x10", "Total", "Title", "α", "\u00b5",
		"a b", "a[1,2]", "a[1, 2]", "2", "#", "x=\"", "a\nb", "<", "Jan", "D1"}),
	rapid.StringN(1, 3, -1),
)

func withAwkwardNames[E any](t *rapid.T, a *matrix.Space[E]) *matrix.Space[E] {
	named, err := a.WithNames(rapid.SliceOfNDistinct(awkwardName, a.Vars(), a.Vars(), rapid.ID).Draw(t, "names"))
	if err != nil || rapid.Bool().Draw(t, "default names") {
		return a
	}
	return named
}

func readsBack[E any](a *matrix.Space[E], text []byte, entries matio.Entries) error {
	b, err := matio.Read(bytes.NewReader(text), a.Field(), &matio.Options{Entries: entries})
	if err != nil || !a.Equal(b) || !slices.Equal(names(a), names(b)) {
		return fmt.Errorf("%v\nwas written as\n%s\nand read as\n%v\nwith error %w", a, text, b, err)
	}
	return nil
}

func textRoundTrip[E any](t *testing.T, f field.Field[E], special E) {
	t.Run(f.String(), func(t *testing.T) {
		testutil.Check(t, func(t *rapid.T) {
			rows, cols, vars := rapid.IntRange(0, 4).Draw(t, "rows"), rapid.IntRange(0, 4).Draw(t, "cols"), rapid.IntRange(0, 4).Draw(t, "vars")
			var terms []matrix.Term[E]
			for range rapid.IntRange(0, 2*rows*cols).Draw(t, "terms") {
				coef := f.Element(rapid.Uint64().Draw(t, "element"))
				if rapid.Bool().Draw(t, "special") {
					coef = f.Mul(f.Add(coef, f.One()), special)
				}
				terms = append(terms, matrix.Term[E]{
					Var: rapid.IntRange(matrix.Constant, vars-1).Draw(t, "var"), Coef: coef,
					Row: rapid.IntRange(0, rows-1).Draw(t, "row"), Col: rapid.IntRange(0, cols-1).Draw(t, "col"),
				})
			}
			a := withAwkwardNames(t, testutil.Must(matrix.NewSparseSpace(f, rows, cols, vars, terms)))
			var text bytes.Buffer
			if err := errors.Join(matio.WriteText(&text, a), readsBack(a, text.Bytes(), matio.Constant)); err != nil {
				t.Fatal(err)
			}
		})
	})
}

// oddNotation writes its elements with every character that means something
// to the reader.
type oddNotation struct{ *field.Prime }

const oddities = "1,2; #%<\"a\">]\n(*"

func (f oddNotation) String() string         { return "odd" }
func (f oddNotation) Format(a uint64) string { return f.Prime.Format(a) + oddities }
func (f oddNotation) Parse(text string) (uint64, error) {
	return f.Prime.Parse(strings.TrimSuffix(text, oddities))
}

func TestTextRoundTrip(t *testing.T) {
	textRoundTrip(t, rationals, big.NewRat(-22, 7))
	textRoundTrip(t, testutil.Must(field.NewPrime(2)), 1)
	textRoundTrip(t, testutil.Must(field.NewPrime(18446744073709551557)), 5)
	textRoundTrip(t, testutil.Must(field.NewGalois(2, 8)), 2)
	textRoundTrip(t, testutil.Must(field.NewGalois(7, 2)), 9)
	textRoundTrip(t, gaussians, []*big.Rat{big.NewRat(1, 3), big.NewRat(-2, 1)})
	textRoundTrip(t, testutil.UserField{P: 5}, testutil.UserField{P: 5}.Element(2))
	textRoundTrip(t, oddNotation{testutil.Must(field.NewPrime(7))}, 3)
}

func marketRoundTrip[E any](t *testing.T, f field.Field[E], numberType string, values ...string) {
	t.Run(f.String(), func(t *testing.T) {
		testutil.Check(t, func(t *rapid.T) {
			opts := matio.MarketOptions{
				Entries: matio.Entries(rapid.IntRange(0, 3).Draw(t, "entries")),
				Array:   rapid.Bool().Draw(t, "array"), Triangle: rapid.Bool().Draw(t, "triangle"),
			}
			symmetry := rapid.SampledFrom([]string{"general", "symmetric", "skew-symmetric", "hermitian"}).Draw(t, "symmetry")
			rows, cols := rapid.IntRange(0, 4).Draw(t, "rows"), rapid.IntRange(0, 4).Draw(t, "cols")
			if symmetry != "general" || opts.Entries == matio.Skew {
				cols = rows
			}
			var lines []string
			for i := range rows {
				for j := range cols {
					if (symmetry == "general" || j < i) && rapid.Bool().Draw(t, "stored") {
						lines = append(lines, fmt.Sprintln(i+1, j+1, rapid.SampledFrom(values).Draw(t, "value")))
					}
				}
			}
			source := fmt.Sprintf("%scoordinate %s %s\n%d %d %d\n%s", mm, numberType, symmetry, rows, cols, len(lines), strings.Join(lines, ""))
			a := testutil.Must(matio.Read(strings.NewReader(source), f, &matio.Options{Entries: opts.Entries}))
			if opts.Entries != matio.Constant && rapid.Bool().Draw(t, "reverse, and add an unused variable") {
				terms := slices.Collect(a.Terms())
				for i, term := range terms {
					if term.Var != matrix.Constant {
						terms[i].Var = a.Vars() - term.Var
					}
				}
				a = testutil.Must(matrix.NewSparseSpace(f, rows, cols, a.Vars()+1, terms))
			}
			a = withAwkwardNames(t, a)
			var text bytes.Buffer
			if err := errors.Join(matio.WriteMarket(&text, a, &opts), readsBack(a, text.Bytes(), opts.Entries)); err != nil {
				t.Fatal(err)
			}
		})
	})
}

func TestMarketRoundTrip(t *testing.T) {
	marketRoundTrip(t, rationals, "real", "1", "-3", "0.1", "-2.5e-30", "123456789012345678901234567890")
	marketRoundTrip(t, testutil.Must(field.NewPrime(7)), "real", "1", "-3", "0.5", "7")
	marketRoundTrip(t, testutil.Must(field.NewGalois(2, 4)), "integer", "1", "2")
	marketRoundTrip(t, gaussians, "complex", "1 0", "0 1", "-0.5 2.25")
}

func TestWriteMarketForms(t *testing.T) {
	for text, want := range map[string]string{
		"1, 2; 2, 0":      "coordinate integer symmetric\n2 2 2\n1 1 1\n2 1 2\n",
		"0, -.5; .5, 0":   "coordinate real skew-symmetric\n2 2 1\n2 1 0.5\n",
		"1, <t>; -<t>, 0": "coordinate complex hermitian\n2 2 2\n1 1 1 0\n2 1 0 -1\n",
		"2^63, 0":         "coordinate real general\n1 2 1\n1 1 9223372036854775808\n",
	} {
		var got strings.Builder
		if err := matio.WriteMarket(&got, testutil.Must(matio.Parse(text, gaussians)), &matio.MarketOptions{Triangle: true}); err != nil || got.String() != mm+want {
			t.Errorf("%s: got %q, %v", text, &got, err)
		}
	}
}

func TestWritersRefuse(t *testing.T) {
	var out bytes.Buffer
	for entries, list := range map[matio.Entries][]string{
		matio.Constant: {"x", "1/3"},
		matio.Generic:  {"1", "2x", "x, x", "x+y"},
		matio.Mixed:    {"0.5", "x+1"},
		matio.Skew:     {"x", "0, x; x, 0", "0, x; 0, 0", "0, -x; x, 0", "0, 1; -1, 0"},
	} {
		for _, text := range list {
			if err := matio.WriteMarket(&out, testutil.Must(matio.Parse(text, rationals)), &matio.MarketOptions{Entries: entries}); !errors.Is(err, matio.ErrEntries) {
				t.Errorf("%s as %v: got %v", text, entries, err)
			}
		}
	}
	wide := testutil.Must(matrix.NewSparseSpace(rationals, 1e6, 1e6, 0, nil))
	long := testutil.Must(matio.Parse("1e9999*1e9999*1e9999", rationals))
	for i, err := range []error{
		matio.WriteText(&out, wide), matio.WriteMarket(&out, wide, &matio.MarketOptions{Array: true}),
		matio.WriteText(&out, long), matio.WriteMarket(&out, long, nil),
	} {
		if !errors.Is(err, matrix.ErrTooLarge) {
			t.Errorf("large case %d: got %v", i, err)
		}
	}
	if !errors.Is(matio.WriteText[uint64](&out, nil), matrix.ErrShape) || !errors.Is(matio.WriteMarket(&out, &matrix.Space[uint64]{}, nil), matrix.ErrShape) || out.Len() > 0 {
		t.Errorf("a missing space was accepted, or a refusal wrote %q", &out)
	}
	r, w := io.Pipe()
	r.Close()
	one := testutil.Must(matio.Parse("1", rationals))
	if !errors.Is(matio.WriteText(w, one), io.ErrClosedPipe) || !errors.Is(matio.WriteMarket(w, one, nil), io.ErrClosedPipe) {
		t.Error("a writer's error was lost")
	}
}

// A name with an index may look like a type and a grid, as in Julia.
func TestDeclaredNameIsNoType(t *testing.T) {
	for _, name := range []string{"QQ[1]", "Int[1,2]", "Num[1]"} {
		text := "#edmonds:shape 1 1\n#edmonds:variables " + name + "\n" + name + "\n"
		var out bytes.Buffer
		a, err := matio.Parse(text, rationals)
		if err == nil {
			err = matio.WriteText(&out, a)
		}
		if err != nil || out.String() != text {
			t.Errorf("%s: got %q, %v", name, &out, err)
		}
	}
}
