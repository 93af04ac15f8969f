package matio_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

const mm = "%%MatrixMarket matrix "

var gaussians = planted.NumberField(1, 0, 1)

// markets has files with their constant, generic, mixed and skew readings.
// Over Q(i), t is i.
var markets = map[string][4]string{
	mm + "coordinate real general\n2 2 6\n2 1 0.25\n1 1 2.0\n1 2 0.1\n2 1 .75\n1 2 -1e-1\n2 2 1.5D0\n": {
		"2 0; 1 3/2", "x1 0; x2 x3", "2 0; 1 x1", "0 x1; -x1 0"},
	"\n% first\n%%matrixmarket MATRIX\tCoordinate Integer SYMMETRIC\n%\n\n 2 2 3 \n1 1 0\n% c\n1 2 -18446744073709551617 % up\n2 2 +3": {
		"0 -18446744073709551617; -18446744073709551617 3", "0 x1; x2 x3", "0 -18446744073709551617; -18446744073709551617 3", "0 x1; -x1 0"},
	mm + "coordinate pattern symmetric\n3 3 4\n2 1\n2 1\n1 2\n3 3\n": {
		"0 1 0; 1 0 0; 0 0 1", "0 x1 0; x2 0 0; 0 0 x3", "0 1 0; 1 0 0; 0 0 1", "0 x1 0; -x1 0 0; 0 0 0"},
	mm + "array double skew-symmetric\n3 3\n1\n0\n2.5\n": {
		"0 -1 0; 1 0 -5/2; 0 5/2 0", "0 x1 0; x2 0 x3; 0 x4 0", "0 -1 0; 1 0 x1; 0 x2 0", "0 x1 0; -x1 0 x2; 0 -x2 0"},
	mm + "array integer general\n2 2\n1\n2\n3\n1e1\n": {"1 3; 2 10", "x1 x2; x3 x4", "1 3; 2 10", "0 x1; -x1 0"},
	mm + "array complex hermitian\n2 2\n1 0\n2 3\n0 0\n": {
		"1 -3*t+2; 3*t+2 0", "x1 x2; x3 0", "1 x1; x2 0", "0 x1; -x1 0"},
	mm + "coordinate complex symmetric\n2 2 1\n2 1 0 1\n":       {"0 t; t 0", "0 x1; x2 0", "0 x1; x2 0", "0 x1; -x1 0"},
	mm + "coordinate complex skew-symmetric\n2 2 1\n2 1 1 1\n":  {"0 -t-1; t+1 0", "0 x1; x2 0", "0 x1; x2 0", "0 x1; -x1 0"},
	mm + "coordinate complex general\n1 1 2\n1 1 1 1\n1 1 1 -1": {"2", "x1", "2", "0"},
	"1/3, 0\n4/2, 1-1": {"1/3 0; 2 0", "x1 0; x2 0", "x1 0; 2 0", "0 x1; -x1 0"},
}

func TestReadings(t *testing.T) {
	for text, readings := range markets {
		for entries, want := range readings {
			a, err := matio.Read(strings.NewReader(text), gaussians, &matio.Options{Entries: matio.Entries(entries)})
			if err != nil {
				t.Errorf("%q: %v", text, err)
			} else if got := show(a); got != want {
				t.Errorf("%q as %v: got %s, want %s", text, matio.Entries(entries), got, want)
			}
		}
	}
}

func TestReadingPrecedesTheField(t *testing.T) {
	const text = mm + "array real general\n1 2\n2\n0.5\n"
	two := testutil.Must(field.NewPrime(2))
	for entries, want := range map[matio.Entries]string{matio.Generic: "x1 x2", matio.Mixed: "0 x1"} {
		if got := show(testutil.Must(matio.Read(strings.NewReader(text), two, &matio.Options{Entries: entries}))); got != want {
			t.Errorf("%v: got %s, want %s", entries, got, want)
		}
	}
	if _, err := matio.Parse(text, two); !errors.Is(err, matrix.ErrField) || !strings.Contains(err.Error(), "line 4") {
		t.Errorf("got %v", err)
	}
}

func TestImaginaryUnit(t *testing.T) {
	const text = mm + "array complex general\n1 1\n1 2\n"
	f := testutil.Must(field.NewPrime(13))
	if got := show(testutil.Must(matio.Read(strings.NewReader(text), f, &matio.Options{ImaginaryUnit: "5"}))); got != "11" {
		t.Errorf("got %s, want 11", got)
	}
	for unit, want := range map[string]error{"": matio.ErrComplex, "4": matrix.ErrField, "?": matrix.ErrField} {
		if _, err := matio.Read(strings.NewReader(text), f, &matio.Options{ImaginaryUnit: unit}); !errors.Is(err, want) {
			t.Errorf("unit %q: got %v, want %v", unit, err, want)
		}
	}
}

const realGeneral = mm + "coordinate real general\n"

var badMarkets = []refusal{
	{"%%MatrixMarket vector coordinate real general\n", matio.ErrSyntax, 1, 16, "vector"},
	{mm + "coordinate real\n1 1 0", matio.ErrSyntax, 1, 38, "general"},
	{mm + "array pattern general\n1 1", matio.ErrSyntax, 1, 37, "pattern"},
	{realGeneral, matio.ErrSyntax, 1, 46, "size line"},
	{realGeneral + "2 2\n", matio.ErrSyntax, 2, 4, "number of entries"},
	{realGeneral + "-2 2 0\n", matio.ErrSyntax, 2, 1, "whole number"},
	{realGeneral + "2 2 100000000\n1 1 1\n", matio.ErrSyntax, 3, 6, "after 1 of its 100000000"},
	{realGeneral + "2 2 1\n1 1 1\n2 2 1\n", matio.ErrSyntax, 4, 1, "more entries"},
	{realGeneral + "2 2 1\n1 1\n", matio.ErrSyntax, 3, 4, "before the value"},
	{realGeneral + "2 2 1\n1 1 1 2\n", matio.ErrSyntax, 3, 7, "unexpected"},
	{realGeneral + "2 2 1\n1 1 nan\n", matio.ErrSyntax, 3, 5, "not a number"},
	{realGeneral + "2 2 1\n1 1 1.5e\n", matio.ErrSyntax, 3, 5, "not a number"},
	{realGeneral + "2 2 1\n1 1 1,5\n", matio.ErrSyntax, 3, 5, "decimal point"},
	{mm + "coordinate pattern general\n2 2 1\n1 1 5\n", matio.ErrSyntax, 3, 5, "pattern"},
	{mm + "coordinate integer general\n2 2 1\n1 1 1.5\n", matio.ErrSyntax, 3, 5, "integer"},
	{mm + "array real general\n2 2\n1 2\n3 4\n", matio.ErrSyntax, 3, 3, "one entry"},
	{mm + "array real symmetric\n2 2\n1\n2\n2\n3\n", matio.ErrSyntax, 6, 1, "more entries"},
	{mm + "coordinate real skew-symmetric\n2 2 1\n1 1 1\n", matio.ErrSyntax, 3, 5, "diagonal"},
	{mm + "coordinate real symmetric\n2 2 2\n2 1 5\n1 2 5\n", matio.ErrAmbiguous, 4, 5, "line 3"},
	{mm + "coordinate real symmetric\n2 3 0\n", matrix.ErrShape, 2, 3, "square"},
	{realGeneral + "2 2 1\n0 1 1\n", matrix.ErrShape, 3, 1, "from 1 to 2"},
	{realGeneral + "2 2 1\n1 99999999999999999999 1\n", matrix.ErrShape, 3, 3, "out of range"},
	{mm + "array complex general\n1 1\n1 1\n", matio.ErrComplex, 3, 1, "square root"},
	{realGeneral + "%edmonds:field GF(7)\n1 1 0\n", matrix.ErrField, 2, 1, "GF(7)"},
	{realGeneral + "1000000000 1 0\n", matrix.ErrTooLarge, 2, 1, "limit"},
	{realGeneral + "1 1 99999999999999999999\n", matrix.ErrTooLarge, 2, 5, "limit"},
	{mm + "array real general\n1000000 1000000\n", matrix.ErrTooLarge, 2, 9, "limit"},
	{realGeneral + "1 1 1\n1 1 1e999999999\n", matrix.ErrTooLarge, 3, 5, "exponent"},
}

func TestBadMarket(t *testing.T) {
	for _, c := range badMarkets {
		c.check(t, nil)
	}
	refusal{realGeneral + strings.Repeat("1", 2<<20), matrix.ErrTooLarge, 2, 1, "1 MiB"}.check(t, nil)
	refusal{realGeneral + "2 3 0", matrix.ErrShape, 0, 0, "square"}.check(t, &matio.Options{Entries: matio.Skew})
	if _, err := matio.Parse(mm+"array real general\n100000 1\n"+strings.Repeat("1e9999\n", 1e5), rationals); !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("many huge numbers: got %v", err)
	}
}

// TestCorpus holds each reading of the smaller public files against the ranks
// that were computed elsewhere. At a random point modulo a prime, the rank is
// the commutative one, which for all but the skew reading is the nc-rank.
func TestCorpus(t *testing.T) {
	const p = 1_000_000_009 // 430477711² = −1
	f := testutil.Must(field.NewPrime(p))
	random := rand.New(rand.NewPCG(1, 2))
	for _, row := range testutil.Table(t, testutil.Corpus(t, "data", "expected.tsv")) {
		data := testutil.Must(os.ReadFile(testutil.Corpus(t, "data", "mtx", row["file"])))
		for entries, want := range []string{row["constant"], row["generic"], row["mixed"], row["skew_rank"]} {
			if want == "-" {
				continue
			}
			a, err := matio.Read(bytes.NewReader(data), f, &matio.Options{Entries: matio.Entries(entries), ImaginaryUnit: "430477711"})
			if err != nil {
				t.Fatalf("%s: %v", row["file"], err)
			}
			rows, cols := a.Dims()
			if strconv.Itoa(rows) != row["rows"] || strconv.Itoa(cols) != row["cols"] {
				t.Errorf("%s is %d×%d", row["file"], rows, cols)
			}
			if rows > 500 {
				continue
			}
			point := []uint64{1}
			for range a.Vars() {
				point = append(point, random.Uint64N(p))
			}
			values := make([]uint64, rows*cols)
			for term := range a.Terms() {
				at := &values[term.Row*cols+term.Col]
				*at = f.Add(*at, f.Mul(term.Coef, point[term.Var-matrix.Constant]))
			}
			if got := matrix.NewDense(f, rows, cols, values).Rank(); strconv.Itoa(got) != want {
				t.Errorf("%s as %v: rank %d, want %s", row["file"], matio.Entries(entries), got, want)
			}
		}
	}
}

func BenchmarkReadMarket(b *testing.B) {
	const size, count = 1_000_000, 5_000_000
	random := rand.New(rand.NewPCG(1, 2))
	data := fmt.Appendln([]byte(realGeneral), size, size, count)
	for range count {
		data = fmt.Appendln(data, 1+random.IntN(size), 1+random.IntN(size), random.NormFloat64())
	}
	for _, entries := range []matio.Entries{matio.Constant, matio.Generic} {
		b.Run(entries.String(), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				testutil.Must(matio.Read(bytes.NewReader(data), rationals, &matio.Options{Entries: entries}))
			}
		})
	}
}

func BenchmarkReadText(b *testing.B) {
	text := strings.Repeat(strings.Repeat("12*x1-7*x2+x3, ", 299)+"1\n", 300)
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		testutil.Must(matio.Parse(text, rationals))
	}
}
