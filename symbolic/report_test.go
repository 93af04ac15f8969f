package symbolic_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/symbolic"
)

func ExampleExplainBlocks() {
	a, err := symbolic.Parse("[[1, x, 0], [y, x*y, 0], [0, 0, cos(t)]]", field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	structure, err := symbolic.Explain(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	text, _, err := symbolic.ExplainBlocks(structure, &ncrank.Legend{Cols: []string{"u", "v", "w"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(text)
	// Output:
	// underdetermined: 1 equation too few
	//   2 unknowns are left open: u, v
	//   2 equations tie them together: rows 1, 2
	//   to mend it, fix the value of any one of those unknowns
	// regular: in neither fault
	//   1 unknown is determined: w
	//   1 equation follows from no others: row 3
	// overdetermined: 1 equation too many
	//   2 equations are redundant or in conflict: rows 1, 2
	//   2 unknowns are involved: u, v
	//   to mend it, drop any one of those equations
}

func TestDrawingAStructureThatDoesNotFit(t *testing.T) {
	a := testutil.Must(symbolic.Parse("[[x, y]]", field.Rationals{}))
	other := testutil.Must(symbolic.Parse("x", field.Rationals{}))
	structure := testutil.Must(symbolic.Explain(t.Context(), a, nil))
	for k, c := range []struct{ err, want error }{
		{symbolic.DrawBlocks(io.Discard, a, structure, nil), nil},
		{symbolic.DrawBlocks(io.Discard, nil, structure, nil), matrix.ErrShape},
		{symbolic.DrawBlocks(io.Discard, a, structure, &ncrank.Legend{Cols: []string{"one"}}), matrix.ErrShape},
		{symbolic.DrawBlocks(io.Discard, a, nil, nil), symbolic.ErrCertificate},
		{symbolic.DrawBlocks(io.Discard, other, structure, nil), symbolic.ErrCertificate},
	} {
		if !errors.Is(c.err, c.want) {
			t.Errorf("case %d: got %v, want %v", k, c.err, c.want)
		}
	}
}
