package pencil_test

import (
	"testing"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/internal/testutil"
)

// The reduction is right for the first two equations, and says nothing of the third.
func TestForgedReductionOfATallSystem(t *testing.T) {
	square := testutil.Must(pencil.Reduce(ctx, parse("[[1, s], [0, 1]]"), nil))
	refuses(t, pencil.VerifyReduction(parse("[[1, s], [0, 1], [0, 0]]"), square), "not square")
}
