//go:build thorough

package wong_test

import (
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
)

var gaussian = planted.NumberField(1, 0, 1)

func TestOverANumberField(t *testing.T) {
	properties(t, gaussian, 2)
	skewSymmetric(t, gaussian)
}

func TestPointInAnExtensionOfAnExtension(t *testing.T) {
	vanishing(t, field.Field[[]uint64](must(field.NewExtension(prime(2), []uint64{1, 1, 1}))))
}
