package ncrank_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Each forgery in this file passes every check but one.

type (
	rationalResult = ncrank.Result[*big.Rat]
	wordForm       = ncrank.BlockForm[uint64]
)

// scalars returns a witness of size 1 that gives the first variables these values.
func scalars[E any](f field.Field[E], values ...int64) ncrank.Witness[E] {
	w := ncrank.Witness[E]{Size: 1, Values: matrix.FromInts(f, [][]int64{values}).Transpose()}
	for variable := range values {
		w.Vars = append(w.Vars, variable)
	}
	return w
}

func TestForgedWitnesses(t *testing.T) {
	var q field.Field[*big.Rat] = field.Rationals{}
	a := parse("x + 0y", q)
	valid := certified(t, a, nil)
	valid.Witness, valid.CommutativeWitness = scalars(q, 1, 1), scalars(q, 1, 1)
	verify := func(r *rationalResult) error { return ncrank.Verify(a, r) }
	testutil.Forge(t, valid, verify, map[string]func(*rationalResult){
		"a negative commutative rank": func(r *rationalResult) { r.CommutativeRank = -1 },
		"a high commutative rank":     func(r *rationalResult) { r.CommutativeRank = 2 },

		"another field":       func(r *rationalResult) { r.Witness = scalars(planted.Renamed(q), 1, 1) },
		"a negative variable": func(r *rationalResult) { r.Witness.Vars = []int{-2, 0} },
		"no such variable":    func(r *rationalResult) { r.Witness.Vars = []int{0, 2} },
		"a variable twice":    func(r *rationalResult) { r.Witness.Vars = []int{0, 0} },
		"too many values":     func(r *rationalResult) { r.Witness.Vars = []int{0} },
		"a root alone":        func(r *rationalResult) { r.Witness.Root = 1 },
		"too large": func(r *rationalResult) {
			identity := matrix.FromInts(q, [][]int64{{1, 0, 0, 1}})
			r.Witness = ncrank.Witness[*big.Rat]{Size: 2, Vars: []int{0}, Values: identity}
		},

		// The commutative witness differs from the other in one field.
		"its prime":     func(r *rationalResult) { r.CommutativeRank, r.CommutativeWitness.Prime = 0, 91 },
		"its root":      func(r *rationalResult) { r.CommutativeWitness.Root = 1 },
		"its variables": func(r *rationalResult) { r.CommutativeWitness.Vars = []int{1, 2} },
		"its values":    func(r *rationalResult) { r.CommutativeWitness = scalars(q, 0, 0) },
		"its modulus":   func(r *rationalResult) { r.CommutativeWitness.Modulus = matrix.Identity(q, 1) },
	})
	testutil.BadInput(t, ncrank.Verify(nil, valid), matrix.ErrShape)

	a = parse(awkward, q)
	testutil.Forge(t, certified(t, a, nil), verify, map[string]func(*rationalResult){
		"matrices passed off as scalars": func(r *rationalResult) {
			r.CommutativeRank, r.CommutativeWitness = 4, r.Witness
			r.CommutativeWitness.Size = 1
		},
	})
	a = parse("1, 0\n0, 1", q)
	testutil.Forge(t, certified(t, a, nil), verify, map[string]func(*rationalResult){
		"a blow-up of numbers": func(r *rationalResult) {
			r.Witness = ncrank.Witness[*big.Rat]{Size: 2, Values: matrix.NewDense(q, 0, 4, nil)}
		},
	})
}

func TestForgedPartsOfAnotherKind(t *testing.T) {
	type result = ncrank.Result[uint64]
	k := prime(101)
	a := parse("1, 1\n1, 1", k)
	valid := certified(t, a, nil)
	image := valid.Image
	valid.Shrunk, valid.Image, valid.Cover = nil, nil, &ncrank.Cover{Shape: [2]int{2, 2}}
	testutil.Forge(t, valid, func(r *result) error { return ncrank.Verify(a, r) }, map[string]func(*result){
		"an image beside a cover": func(r *result) { r.Image = image },
		"a foreign modulus":       func(r *result) { r.Witness.Modulus = matrix.FromInts(prime(7), [][]int64{{0, 1}}) },
	})
}

func forgeForm(t *testing.T, a *matrix.Space[uint64], forgeries map[string]func(*wordForm)) {
	t.Helper()
	testutil.Forge(t, blockForm(t, a), func(f *wordForm) error { return ncrank.VerifyBlocks(a, f) }, forgeries)
}

func TestForgedGeneralForms(t *testing.T) {
	k := prime(101)
	regular, wide := parse("x, y\ny, x+y", k), parse("x, y, 0\n0, 0, x", k)
	forgeForm(t, regular, map[string]func(*wordForm){
		"a zero witness": func(f *wordForm) { f.Witness = scalars(k, 0, 0) },
		"another field":  func(f *wordForm) { f.Largest = matrix.FullSubspace(prime(2), 2) },
		"a row order":    func(f *wordForm) { f.RowOrder = []int{0, 1} },
		"a column order": func(f *wordForm) { f.ColOrder = []int{0, 1} },
		"a first part":   func(f *wordForm) { f.Underdetermined.Height++ },
		"a wider part":   func(f *wordForm) { f.Regular.Width++ },
		"other columns":  func(f *wordForm) { f.Regular.Cols = nil },
	})
	forgeForm(t, wide, map[string]func(*wordForm){
		"nothing underdetermined": func(f *wordForm) {
			*f = *forged(wide, f, matrix.CoordinateSubspace(k, 3), f.Largest)
			f.Regular.Height = 2
		},
		// It proves the rank, but its Wong sequence proves nothing.
		"a witness of rank 3": func(f *wordForm) {
			values := matrix.FromInts(k, [][]int64{{1, 0, 0, 0}, {1, 0, 0, 1}})
			f.Witness = ncrank.Witness[uint64]{Size: 2, Vars: []int{0, 1}, Values: values}
		},
	})
	tall := wide.Transpose()
	forgeForm(t, tall, map[string]func(*wordForm){
		"nothing overdetermined": func(f *wordForm) {
			*f = *forged(tall, f, matrix.CoordinateSubspace(k, 2), matrix.FullSubspace(k, 2))
			f.Regular.Height = 3
		},
	})
	testutil.BadInput(t, ncrank.VerifyBlocks(nil, new(wordForm)), matrix.ErrShape)
	if err := ncrank.VerifyBlocks(wide, nil); !errors.Is(err, ncrank.ErrCertificate) {
		t.Errorf("nil: got %v", err)
	}
}

func TestForgedPatternForms(t *testing.T) {
	k := prime(101)
	forgeForm(t, parse("a", k), map[string]func(*wordForm){
		"a zero witness":    func(f *wordForm) { f.Witness = scalars(k, 0) },
		"more rows":         func(f *wordForm) { f.SmallestImage = matrix.CoordinateSubspace(k, 2) },
		"more columns":      func(f *wordForm) { f.Largest = matrix.CoordinateSubspace(k, 2, 0) },
		"a high rank":       func(f *wordForm) { f.Rank = 2 },
		"no row order":      func(f *wordForm) { f.RowOrder = nil },
		"no column order":   func(f *wordForm) { f.ColOrder = nil },
		"no such column":    func(f *wordForm) { f.ColOrder = []int{1} },
		"an empty block":    func(f *wordForm) { f.Fine = []ncrank.Block{f.Regular, {}} },
		"a block, no lists": func(f *wordForm) { f.Fine = []ncrank.Block{{Height: 1, Width: 1}} },
	})
	forgeForm(t, parse("a, b", k), map[string]func(*wordForm){
		"no fine form": func(f *wordForm) { f.Fine = nil },
		"a low rank":   func(f *wordForm) { f.Rank = 0 },
	})
	forgeForm(t, parse("a\n0\n0", k), map[string]func(*wordForm){
		"a row twice": func(f *wordForm) { f.RowOrder, f.Overdetermined.Rows = []int{0, 1, 1}, []int{1, 1} },
	})
	forgeForm(t, parse("a, b, 0\n0, 0, c\n0, 0, d", k), map[string]func(*wordForm){
		"a slanted image": func(f *wordForm) { f.SmallestImage = matrix.FromInts(k, [][]int64{{1, 1, 0}}).RowSpace() },
		"other columns":   func(f *wordForm) { f.Largest = matrix.CoordinateSubspace(k, 3, 1, 2) },
	})
	forgeForm(t, parse("a\nb", k), map[string]func(*wordForm){
		"a regular part without blocks": func(f *wordForm) {
			f.Largest = matrix.FullSubspace(k, 1)
			f.Regular = ncrank.Block{Height: 1, Width: 1, Rows: f.RowOrder[:1], Cols: f.ColOrder}
			f.Overdetermined = ncrank.Block{Height: 1, Rows: f.RowOrder[1:]}
		},
	})
}
