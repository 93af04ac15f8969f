package ncrank_test

import (
	"errors"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

func TestZeroValuesGiveErrors(t *testing.T) {
	expect := func(err, want error) {
		t.Helper()
		if !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
	a, err := matio.Read(strings.NewReader("[[x, x], [y, y]]"), field.Rationals{}, nil)
	expect(err, nil)
	result, err := ncrank.Compute(t.Context(), a, nil)
	expect(err, nil)
	form, err := ncrank.Blocks(t.Context(), a, nil)
	expect(err, nil)

	for _, space := range []*matrix.Space[*big.Rat]{nil, {}} {
		_, err = ncrank.Compute(t.Context(), space, nil)
		expect(err, matrix.ErrShape)
		_, err = ncrank.Blocks(t.Context(), space, nil)
		expect(err, matrix.ErrShape)
		_, _, err = form.Bases(t.Context(), space, nil)
		expect(err, matrix.ErrShape)
		expect(ncrank.Verify(space, result), matrix.ErrShape)
		expect(ncrank.VerifyBlocks(space, form), matrix.ErrShape)
	}

	noShrunk, noImage, noValues := *result, *result, *result
	noShrunk.Shrunk, noImage.Image = &matrix.Subspace[*big.Rat]{}, &matrix.Subspace[*big.Rat]{}
	noValues.Witness.Values = &matrix.Dense[*big.Rat]{}
	for _, r := range []*ncrank.Result[*big.Rat]{&noShrunk, &noImage, &noValues} {
		expect(ncrank.Verify(a, r), ncrank.ErrCertificate)
		expect(ncrank.Save(io.Discard, r), ncrank.ErrCertificate)
	}
	_, _, err = noShrunk.ZeroBlock()
	expect(err, ncrank.ErrCertificate)
	_, err = ncrank.Load[uint64](strings.NewReader("{}"), nil)
	expect(err, matrix.ErrField)
}
