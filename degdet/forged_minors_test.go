package degdet_test

import (
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func TestForgedDualOfAZeroMatrix(t *testing.T) {
	type minors = degdet.Minors[uint64]
	a, zero := readSpace(large, "0"), []*big.Int{new(big.Int)}
	valid := testutil.Must(degdet.ComputeMinors(background, a, nil, nil))
	testutil.Forge(t, valid, func(m *minors) error { return degdet.VerifyMinors(a, nil, m) }, map[string]func(*minors){
		"a needless dual": func(m *minors) {
			m.Duals = []degdet.MinorDual[uint64]{{Alpha: zero, Beta: zero, Leading: m.Rank}}
		},
	})
	testutil.BadInput(t, degdet.VerifyMinors(a, []int64{1}, valid), matrix.ErrShape)
	err := degdet.VerifyMinorsContext(background, a, nil, valid, &degdet.Options{Method: -1})
	testutil.BadInput(t, err, degdet.ErrArgument)
}

func TestForgedDualOverAnotherField(t *testing.T) {
	a, costs := readSpace(large, "x"), []int64{1}
	minors := testutil.Must(degdet.ComputeMinors(background, a, costs, nil))
	minors.Duals[0].S = matrix.Identity(prime(7), 1)
	expectFault(t, "S", degdet.VerifyMinors(a, costs, minors), "wrong field")
}
