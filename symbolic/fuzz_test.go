package symbolic_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/symbolic"
)

var documented = []error{
	symbolic.ErrSyntax, symbolic.ErrAmbiguous, symbolic.ErrUndefined, matio.ErrComplex, matio.ErrEntries,
	matrix.ErrShape, matrix.ErrField, matrix.ErrTooLarge, context.DeadlineExceeded,
}

// tryText checks that a text gives a documented error, or a result that verifies and
// that its printed transpose shares.
func tryText[E any](t *testing.T, text string, f field.Field[E]) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	opts := &symbolic.Options{MemoryLimit: 64 << 20}
	failed := func(err error) bool {
		if err != nil && !slices.ContainsFunc(documented, func(kind error) bool { return errors.Is(err, kind) }) {
			t.Fatalf("an error of no documented kind: %v", err)
		}
		return err != nil
	}
	a, err := symbolic.Parse(text, f)
	if failed(err) {
		return
	}
	s, err := symbolic.Explain(ctx, a, opts)
	if failed(err) || failed(symbolic.VerifyStructureContext(ctx, a, s, opts)) {
		return
	}
	if rows, cols := a.Dims(); rows > 100 || cols > 100 {
		return
	}
	transpose, err := symbolic.Parse(a.Transpose().String(), f)
	if failed(err) {
		return
	}
	if other, err := symbolic.Rank(ctx, transpose, opts); !failed(err) && other.Rank != s.Result.Rank {
		t.Fatalf("%v, but %v has %v", s.Result, transpose, other)
	}
}

func FuzzRank(f *testing.F) {
	for _, text := range []string{
		"[[1, x], [y, x*y]]", "1/x x/y\n1 x^2/y", "{{Sin[x + Pi/3], Sqrt[3]}, {1, Tan[x/2]}}", "[[x^(1/3), 2^n, 3i]]",
		"[[f(x, (y, 2)), exp(1/(x + 1))], [<1>, sqrt(-12/7)]]", "#edmonds:variables I v=\"a b\"\nI, v\npi, 0",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		tryText(t, text, rationals)
		tryText(t, text, prime(3))
	})
}
