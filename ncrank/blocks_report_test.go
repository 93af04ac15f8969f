package ncrank_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// Two meters measure one flow, and nothing says how it splits.
func ExampleExplainBlocks() {
	a, err := matio.Parse("[[1, -1, -1], [a, 0, 0], [b, 0, 0]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	form, err := ncrank.Blocks(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	legend := &ncrank.Legend{Rows: []string{"balance", "meter", "spare meter"}, Cols: []string{"in", "left", "right"}}
	text, _, err := ncrank.ExplainBlocks(form, legend)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(text)
	// Output:
	// underdetermined: 1 equation too few
	//   2 unknowns are left open: left, right
	//   to mend it, fix the value of any one of those unknowns
	// regular: in neither fault
	//   1 equation follows from no others: balance
	// overdetermined: 1 equation too many
	//   2 equations are redundant or in conflict: meter, "spare meter"
	//   1 unknown is involved: in
	//   to mend it, drop any one of those equations
}

func ExampleExplain() {
	a, err := matio.Parse("[[x, y], [2x, 2y]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := ncrank.Compute(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	why := ncrank.Explain(a, result)
	fmt.Println(why.AtLeast)
	fmt.Println(why.AtMost)
	// Output:
	// scalars for the variables reach this rank
	// the matrix maps a subspace of dimension 2 into one of dimension 1
}

// Row 1 is crossed out. The other rows kill a plane, which the matrix sends into that row.
func TestExplainGivesTheSubspaceOfACover(t *testing.T) {
	a := testutil.Must(matio.Parse("[[x, y, z], [1, 1, 1], [2, 2, 2]]", field.Rationals{}))
	result := testutil.Must(ncrank.Rank(t.Context(), a, nil))
	if why := ncrank.Explain(a, result); why.Shrunk != 2 || why.Image != 1 {
		t.Errorf("got %+v for %v", why, result)
	}
}

func TestReportsOfFormsThatDoNotFit(t *testing.T) {
	f := testutil.Must(field.NewPrime(7))
	a, other := testutil.Must(matio.Parse("[[x, y], [0, z]]", f)), testutil.Must(matio.Parse("[[x, y, z]]", f))
	type form = ncrank.BlockForm[uint64]
	draw := func(a *matrix.Space[uint64], legend *ncrank.Legend, change func(*form)) error {
		blocks := testutil.Must(ncrank.Blocks(t.Context(), testutil.Must(matio.Parse("[[x, y], [0, z]]", f)), nil))
		change(blocks)
		return ncrank.DrawBlocks(t.Context(), io.Discard, a, blocks, legend, nil)
	}
	keep := func(*form) {}
	for k, c := range []struct{ err, want error }{
		{draw(a, nil, keep), nil},
		{draw(nil, nil, keep), matrix.ErrShape},
		{draw(a, &ncrank.Legend{Rows: strings.Fields("one")}, keep), matrix.ErrShape},
		{draw(other, nil, keep), ncrank.ErrCertificate},
		{draw(a, nil, func(b *form) { *b = form{} }), ncrank.ErrCertificate},
		{draw(a, nil, func(b *form) { b.Regular.Cols = []int{2} }), ncrank.ErrCertificate},
		{draw(a, nil, func(b *form) { b.RowOrder[0] = 5 }), ncrank.ErrCertificate},
		{draw(a, nil, func(b *form) { b.Regular.Height = 3 }), ncrank.ErrCertificate},
	} {
		if !errors.Is(c.err, c.want) {
			t.Errorf("case %d: got %v, want %v", k, c.err, c.want)
		}
	}
}
