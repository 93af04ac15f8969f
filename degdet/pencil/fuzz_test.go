package pencil_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

var documentedErrors = []error{
	matio.ErrSyntax, matio.ErrAmbiguous, matio.ErrComplex, matio.ErrEntries, pencil.ErrPolynomial,
	pencil.ErrUndefined, matrix.ErrShape, matrix.ErrField, matrix.ErrTooLarge, context.DeadlineExceeded,
}

// checkReading requires a documented error, or a matrix whose result verifies.
func checkReading[E any](t *testing.T, a *pencil.Matrix[E], err error) {
	limited, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	opts := &pencil.Options{MemoryLimit: 64 << 20}
	var result *pencil.Result[E]
	if err == nil {
		result, err = pencil.Compute(limited, a, opts)
	}
	if err == nil {
		err = pencil.VerifyContext(limited, a, result, opts)
	}
	if err != nil && !slices.ContainsFunc(documentedErrors, func(kind error) bool { return errors.Is(err, kind) }) {
		t.Fatalf("an error of no documented kind: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{
		"[[s, 1], [1, 0]]", "C*s + 1/(R1 + R2), -1\n1, L*s^2", "[[(a + b + s)^9, 0.5]]", "1/s", "sin(t)*s",
		"1/(a - a)", "s^1001", "2 2 M\n1 1 3\n0 0 0\n",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		a, err := pencil.Parse(text, q)
		checkReading(t, a, err)
		b, err := pencil.Parse(text, smallFields[1])
		checkReading(t, b, err)
	})
}

func FuzzReadDescriptor(f *testing.F) {
	f.Add("1 0\n0 0", "0 1/R\n1 0", uint8(0))
	f.Add("1.5 0\n0 0", "0 2\n0.25 0", uint8(matio.Mixed))
	f.Add("s", "1 2", uint8(0))
	f.Fuzz(func(t *testing.T, e, a string, choice uint8) {
		opts := &pencil.ReadOptions{Options: matio.Options{Entries: matio.Entries(choice % 4)}}
		system, err := pencil.ReadDescriptor(strings.NewReader(e), strings.NewReader(a), q, opts)
		checkReading(t, system, err)
	})
}
