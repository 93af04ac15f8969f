package codec_test

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec"
	"github.com/edmonds/edmonds/internal/codec/codectest"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

type note struct{ Text string }

type sample struct {
	Point  []uint64 `stored:"elements"`
	Prime  uint64
	Degree *big.Int
	Slope  *big.Rat
	Basis  *matrix.Dense[uint64]
	Chain  []*matrix.Subspace[uint64]
	Factor *matrix.Space[uint64]
	Note   *note
}

var (
	sampleFormat = codec.Format{Package: "sample", Name: "edmonds.sample", Version: 1}
	noteFormat   = codec.Format{Package: "note", Name: "edmonds.note", Version: 2}

	gf4 field.Field[uint64] = testutil.Must(field.NewGalois(2, 2))
	gf7 field.Field[uint64] = testutil.Must(field.NewPrime(7))

	notes = codec.Embed(
		func(w io.Writer, n *note) error { return noteFormat.Save(w, n) },
		func(r io.Reader, _ field.Field[uint64]) (*note, error) { return codec.Load[note](noteFormat, r) })
)

func save(w io.Writer, s *sample) error {
	return sampleFormat.Save(w, s, codec.Own[uint64](s), codec.Spaces[uint64](), notes)
}

func load(r io.Reader) (*sample, error) {
	return codec.Load[sample](sampleFormat, r, codec.Over(gf4), codec.Spaces[uint64](), notes)
}

func newSample() (*sample, error) {
	basis := matrix.NewDense(gf4, 1, 2, []uint64{1, 3})
	factor, err := testutil.Must(matrix.NewAffineSpace(basis, basis)).WithNames([]string{"caf\xe9"})
	return &sample{
		Point: []uint64{2}, Prime: 2, Degree: new(big.Int).Lsh(big.NewInt(-1), 70), Slope: big.NewRat(2, 6),
		Basis: basis, Chain: []*matrix.Subspace[uint64]{basis.RowSpace()}, Factor: factor, Note: &note{"hello"},
	}, err
}

var sampleCase = codectest.Case[sample]{
	Path: "testdata/sample.json", Compute: newSample, Save: save, Load: load,
	Verify: func(s *sample) error {
		if s.Basis == nil {
			return fault.ErrCertificate
		}
		return nil
	},
	Answer: func(s *sample) any { return s.Basis.Field().String() },
}

func TestSampleIsStored(t *testing.T) { codectest.Run(t, sampleCase) }

func FuzzLoad(f *testing.F) { codectest.Fuzz(f, sampleCase) }

func TestLoadNamesTheFault(t *testing.T) {
	var file bytes.Buffer
	if err := save(&file, testutil.Must(newSample())); err != nil {
		t.Fatal(err)
	}
	const huge = `{"ambient":10000000,"pivots":[]},`
	for _, c := range []struct {
		old, new, text string
		want           error
	}{
		{`"version":1`, `"version":2,"novel":0`, "version 2, and this library reads version 1", fault.ErrFormat},
		{`"version":2`, `"version":3`, "reads versions 1 to 2", fault.ErrFormat},
		{`edmonds.sample`, `edmonds.note`, `the format is "edmonds.note"`, fault.ErrFormat},
		{`GF(2^2)`, `GF(7)`, `over "GF(7)"`, fault.ErrCertificate},
		{`"field":"GF(2^2)",`, ``, `"field" is missing`, fault.ErrFormat},
		{`"version":2`, `"version":2,"field":"Q"`, `unknown field "field"`, fault.ErrFormat},
		{`,"result":{"text":"hello"}`, ``, `"result" is missing`, fault.ErrFormat},
		{`"point":["t"]`, `"point":["t^4"]`, `point: item 0: "t^4" is not written as "t"`, fault.ErrFormat},
		{`"1/3"`, `"2/6"`, "slope", fault.ErrFormat},
		{`"degree":"-1180591620717411303424"`, `"degree":"1/2"`, "not an integer", fault.ErrFormat},
		{`"degree":"-1180591620717411303424"`, `"degree":"1e9999"`, "not written as", fault.ErrFormat},
		{`"basis":{"rows":1`, `"basis":{"rows":1000000`, "2 values do not make", fault.ErrFormat},
		{`"rows":1,"cols":2`, `"rows":-1,"cols":-2`, "negative", fault.ErrFormat},
		{`"ambient":2`, `"ambient":10000001`, "the limit is", fault.ErrTooLarge},
		{`"chain":[`, `"chain":[` + huge + huge + huge, "coordinates in all", fault.ErrTooLarge},
		{`"factor":{"field":"GF(2^2)"`, `"factor":{"field":"GF(7)"`, "factor: it is over", fault.ErrFormat},
		{`"vars":1`, `"vars":2000000000`, "the limit is", fault.ErrTooLarge},
		{`"var":0`, `"var":-1`, "repeated or out of order", fault.ErrFormat},
	} {
		_, err := load(strings.NewReader(strings.Replace(file.String(), c.old, c.new, 1)))
		if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("%.40s: got %v, want %v with %q", c.new, err, c.want, c.text)
		}
	}
	if _, err := codec.Load[sample](sampleFormat, &file, codec.Over[uint64](nil)); !errors.Is(err, fault.ErrField) {
		t.Errorf("a nil field: %v", err)
	}
}

func TestSaveWritesNothingThatLoadRefuses(t *testing.T) {
	huge := slices.Repeat([]*matrix.Subspace[uint64]{matrix.CoordinateSubspace(gf4, 1_000_000)}, 21)
	for name, c := range map[string]struct {
		change func(*sample)
		want   error
	}{
		"no matrix":      {func(s *sample) { *s = sample{} }, fault.ErrCertificate},
		"a zero matrix":  {func(s *sample) { s.Basis = new(matrix.Dense[uint64]) }, fault.ErrCertificate},
		"a nil subspace": {func(s *sample) { s.Chain[0] = nil }, fault.ErrCertificate},
		"two fields":     {func(s *sample) { s.Basis = matrix.Identity(gf7, 1); s.Point = nil }, fault.ErrField},
		"no element":     {func(s *sample) { s.Point[0] = 4 }, fault.ErrField},
		"a long number":  {func(s *sample) { s.Degree.Lsh(s.Degree, 700_000) }, fault.ErrTooLarge},
		"many claims":    {func(s *sample) { s.Chain = huge }, fault.ErrTooLarge},
	} {
		value := testutil.Must(newSample())
		c.change(value)
		var file bytes.Buffer
		if err := save(&file, value); !errors.Is(err, c.want) || file.Len() > 0 {
			t.Errorf("%s: got %.200v after %d bytes, want %v", name, err, file.Len(), c.want)
		}
	}
}
