//go:build thorough

package degdet_test

import (
	"testing"

	"github.com/edmonds/edmonds/internal/planted"
)

var gaussian = planted.NumberField(1, 0, 1)

func TestHiddenGraphsOverANumberField(t *testing.T) { hiddenGraphs(t, gaussian, 4, 8) }
