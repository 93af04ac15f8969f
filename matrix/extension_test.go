//go:build thorough

package matrix_test

import (
	"testing"

	"github.com/edmonds/edmonds/internal/planted"
)

var gaussian = planted.NumberField(1, 0, 1)

func TestPropertiesOverANumberField(t *testing.T) { properties(t, gaussian, 7) }
