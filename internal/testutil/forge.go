package testutil

import (
	"errors"
	"testing"

	"github.com/edmonds/edmonds/internal/fault"
)

// Forge checks that verify accepts a valid result, and refuses each forgery of
// it with ErrCertificate. A forgery changes a shallow copy, so it must replace
// what the result points to, and not change that.
func Forge[R any](t *testing.T, valid *R, verify func(*R) error, forgeries map[string]func(*R)) {
	t.Helper()
	if err := verify(valid); err != nil {
		t.Fatalf("the valid result: %v", err)
	}
	for name, forge := range forgeries {
		forged := *valid
		forge(&forged)
		if err := verify(&forged); !errors.Is(err, fault.ErrCertificate) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// BadInput checks that an error matches want, and does not blame the certificate.
func BadInput(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) || errors.Is(err, fault.ErrCertificate) {
		t.Errorf("got %v, want %v", err, want)
	}
}
