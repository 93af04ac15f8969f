//go:build thorough

package edmonds_test

import (
	"errors"
	"testing"

	"github.com/edmonds/edmonds/cat0"
	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/ncrank/freefield"
)

// flat claims two elements, and numbers only zero. It has no extension.
type flat struct{ testutil.UserField }

func (f flat) Element(uint64) testutil.Residue { return f.Zero() }

func TestEveryPackageRefusesAFieldThatBreaksTheLaws(t *testing.T) {
	ctx, f := t.Context(), flat{testutil.UserField{P: 2}}
	a := testutil.Must(matio.Parse[testutil.Residue]("[[x, y, 0], [y, x + y, x], [1, x, y]]", f))
	errorOf := func(_ any, err error) error { return err }
	for name, err := range map[string]error{
		"ncrank":     errorOf(ncrank.Compute(ctx, a, nil)),
		"blocks":     errorOf(ncrank.Blocks(ctx, a, nil)),
		"degdet":     errorOf(degdet.Compute(ctx, a, []int64{1, 2}, nil)),
		"cat0":       errorOf(cat0.Solve(ctx, a, nil)),
		"completion": errorOf(completion.MaxRankOverClosure(ctx, a, nil)),
		"freefield":  errorOf(freefield.Rank(ctx, testutil.Must(freefield.FromSpace(a)), nil)),
	} {
		if !errors.Is(err, matrix.ErrField) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}
