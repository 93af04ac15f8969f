//go:build thorough

package ncrank_test

import (
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/testutil"
)

func TestPropertiesOverFiniteExtensions(t *testing.T) {
	properties(t, field.Field[[]uint64](testutil.Must(field.NewExtension(prime(1<<61-1), []uint64{1, 0, 1}))), 5)
	// This one is so small that points lie in an extension of it.
	properties(t, field.Field[[]uint64](testutil.Must(field.NewExtension(prime(2), []uint64{1, 1, 1}))), 4)
}

func TestPropertiesOverInterfaceValues(t *testing.T) {
	properties(t, linalg.BoxField[testutil.Residue](testutil.UserField{P: 3}), 4)
}
