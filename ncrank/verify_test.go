package ncrank_test

import (
	"bytes"
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// awkward has nc-rank 4 and commutative rank 3 over every field. Its shrunk
// subspace is no coordinate subspace, and its witness has size 2.
const awkward = `
 0,  x, y, z, z
-x,  0, 1, 0, 0
-y, -1, 0, 0, 0
 0,  0, 0, z, z
 0,  0, 0, z, z`

func parse[E any](text string, f field.Field[E]) *matrix.Space[E] {
	return testutil.Must(matio.Parse(text, f))
}

// refuses checks that each change to a valid result fails the named check.
func refuses[E any](t *testing.T, a *matrix.Space[E], changes map[string]func(*ncrank.Result[E])) {
	for check, change := range changes {
		result := certified(t, a, nil)
		change(result)
		if err := ncrank.Verify(a, result); !errors.Is(err, ncrank.ErrCertificate) || !strings.Contains(err.Error(), check) {
			t.Errorf("got %v, want a refusal with %q", err, check)
		}
	}
}

func TestVerifyNamesTheFailedCheck(t *testing.T) {
	f := prime(2)
	type result = ncrank.Result[uint64]
	none, all := matrix.CoordinateSubspace(f, 5), matrix.FullSubspace(f, 5)
	refuses(t, parse(awkward, f), map[string]func(*result){
		"bound the rank by 4, not 5":                    func(r *result) { r.Rank = 5 },
		"bound the rank by 4, not 3":                    func(r *result) { r.Rank = 3 },
		"has rank 8, and rank 5 needs 9":                func(r *result) { r.Rank, r.Shrunk, r.Image = 5, none, none },
		"does not send":                                 func(r *result) { r.Rank, r.Shrunk, r.Image = 4, all, matrix.CoordinateSubspace(f, 5, 0, 1, 2, 3) },
		"subspaces is missing":                          func(r *result) { r.Image = nil },
		"for a 5×4 matrix":                              func(r *result) { r.Shrunk = matrix.FullSubspace(f, 4) },
		"over GF(3)":                                    func(r *result) { r.Shrunk = matrix.FullSubspace(prime(3), 5) },
		"has no values":                                 func(r *result) { r.Witness.Values = nil },
		"lower bound: the witness of size 2 has rank 4": func(r *result) { r.Witness.Values = r.Witness.Values.Scale(0) },
		"size 1000000":                                  func(r *result) { r.Witness.Size = 1000000 },
		"size -2":                                       func(r *result) { r.Witness.Size = -2 },
		"and needs 3×":                                  func(r *result) { r.Witness.Size = 3 },
		"variable 7":                                    func(r *result) { r.Witness.Vars[2] = 7 },
		"variable 0 out of order":                       func(r *result) { r.Witness.Vars[1] = 0 },
		"makes no field":                                func(r *result) { r.Witness.Modulus.Set(0, 0, 0) },
		"not one monic":                                 func(r *result) { r.Witness.Modulus = r.Witness.Modulus.Scale(0) },
		"a prime with a modulus":                        func(r *result) { r.Witness.Prime = 3 },
		"commutative rank: the witness of size 1":       func(r *result) { r.CommutativeRank = 4 },
		"size 2, not 1":                                 func(r *result) { r.CommutativeRank, r.CommutativeWitness = 4, r.Witness },
		"not between 0":                                 func(r *result) { r.CommutativeRank = 5 },
	})
	refuses(t, parse("x+y", prime(101)), map[string]func(*result){
		"has no such reduction": func(r *result) { r.Witness.Prime = 7 },
	})
	q := field.Field[*big.Rat](field.Rationals{})
	refuses(t, parse("x/3, y\ny, x+y", q), map[string]func(*ncrank.Result[*big.Rat]){
		"no reduction modulo 91":  func(r *ncrank.Result[*big.Rat]) { r.Witness.Prime = 91 },
		"3 divides a denominator": func(r *ncrank.Result[*big.Rat]) { r.Witness.Prime = 3 },
		"extends an infinite field": func(r *ncrank.Result[*big.Rat]) {
			r.Witness.Prime, r.Witness.Modulus = 0, matrix.FromInts(q, [][]int64{{1, 0, 1}})
		},
	})
	refuses(t, parse("x, y\ny, x+y", planted.NumberField(1, 0, 1)), map[string]func(*ncrank.Result[[]*big.Rat]){
		"not a root": func(r *ncrank.Result[[]*big.Rat]) { r.Witness.Root++ },
	})
	if err := ncrank.Verify(parse("x", f), nil); !errors.Is(err, ncrank.ErrCertificate) {
		t.Errorf("nil result: %v", err)
	}
}

func saved[E any](t testing.TB, f field.Field[E]) []byte {
	var file bytes.Buffer
	if err := ncrank.Save(&file, certified(t, parse(awkward, f), nil)); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestLoadNamesTheFault(t *testing.T) {
	good := string(saved(t, prime(101)))
	for _, c := range []struct {
		old, new, text string
		want           error
	}{
		{good, "", "not JSON", ncrank.ErrFormat},
		{good, good[:100], "not JSON at byte 100", ncrank.ErrFormat},
		{good, good + good, "not JSON", ncrank.ErrFormat},
		{good, "{}", "the format is", ncrank.ErrFormat},
		{`"version":1`, `"version":2,"novel":0`, "format version 2", ncrank.ErrFormat},
		{`"rank":4`, `"rank":4,"novel":0`, "novel", ncrank.ErrFormat},
		{`"rank":4,`, ``, "missing", ncrank.ErrFormat},
		{`GF(101)`, `GF(7)`, "GF(7)", ncrank.ErrCertificate},
		{`"rows":5`, `"rows":1000000000`, "the limit is", matrix.ErrTooLarge},
		{`"size":2`, `"size":1000000000`, "do not make 3 matrices", ncrank.ErrFormat},
		{`"pivots":[3]`, `"pivots":[3,3]`, "echelon form", ncrank.ErrFormat},
		{`"pivots":[3]`, `"pivots":[3,4]`, "echelon form", ncrank.ErrFormat},
		{`"pivots":[3]`, `"pivots":[2]`, "no such pivot", ncrank.ErrFormat},
		{`"positions":[4]`, `"positions":[5]`, "outside", ncrank.ErrFormat},
		{`"positions":[4]`, `"positions":[]`, "0 positions and 1 values", ncrank.ErrFormat},
		{`["100"]`, `["-1"]`, "not written as", ncrank.ErrFormat},
		{`["100"]`, `["x"]`, "shrunk: pivot 3: value 0", ncrank.ErrFormat},
	} {
		_, err := ncrank.Load(strings.NewReader(strings.Replace(good, c.old, c.new, 1)), prime(101))
		if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("%.40s: got %v, want %v with %q", c.new, err, c.want, c.text)
		}
	}
}

// proves reports whether a file verifies, and fails if it does so with a wrong rank.
func proves[E any](t *testing.T, f field.Field[E], file []byte) bool {
	result, err := ncrank.Load(bytes.NewReader(file), f)
	if err != nil || ncrank.Verify(parse(awkward, f), result) != nil {
		return false
	}
	if result.Rank != 4 || result.CommutativeRank > 3 {
		t.Fatalf("ranks %d and %d verify", result.Rank, result.CommutativeRank)
	}
	return true
}

func provesOverAnyField(t *testing.T, file []byte) bool {
	return proves(t, prime(2), file) || proves(t, prime(101), file) || proves(t, gf4, file) ||
		proves(t, field.Rationals{}, file) || proves(t, gaussian, file)
}

var gf4, gaussian = galois(2, 2), planted.NumberField(1, 0, 1)

// The files under testdata/v1 were saved in format version 1. They must never
// be regenerated: users hold files like them.
func storedCertificates(t testing.TB) map[string][]byte {
	files := map[string][]byte{}
	for _, path := range testutil.Must(filepath.Glob("testdata/v1/*.json")) {
		files[path] = testutil.Must(os.ReadFile(path))
	}
	if len(files) != 5 {
		t.Fatalf("%d stored certificates", len(files))
	}
	return files
}

func TestStoredCertificatesStillVerify(t *testing.T) {
	for path, file := range storedCertificates(t) {
		if !provesOverAnyField(t, file) {
			t.Errorf("%s does not verify", path)
		}
	}
}

func TestNoChangedDigitProvesAWrongRank(t *testing.T) {
	file, refused := saved(t, prime(101)), 0
	for at, original := range file {
		for digit := byte('0'); digit <= '9' && original >= '0' && original <= '9'; digit++ {
			if file[at] = digit; !proves(t, prime(101), file) {
				refused++
			}
		}
		file[at] = original
	}
	if refused < 100 {
		t.Errorf("only %d changes were refused", refused)
	}
}

func FuzzLoad(f *testing.F) {
	for _, file := range storedCertificates(f) {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) { provesOverAnyField(t, file) })
}

// ownRationals has the elements of Q, but is a caller's field, for which no reduction is known.
type ownRationals struct{ field.Rationals }

func TestVerifyRefusesAPrimeForAnOwnField(t *testing.T) {
	a := testutil.Must(matrix.Bipartite[*big.Rat](ownRationals{}, 1, 1, [][2]int{{0, 0}}))
	result := testutil.Must(ncrank.Compute(t.Context(), a, nil))
	result.Witness.Prime = 7
	err := ncrank.Verify(a, result)
	if !errors.Is(err, ncrank.ErrCertificate) || !strings.Contains(err.Error(), "has no such reduction") {
		t.Errorf("got %v", err)
	}
}
