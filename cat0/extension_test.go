//go:build thorough

package cat0_test

import (
	"testing"

	"github.com/edmonds/edmonds/internal/planted"
)

var gaussian = planted.NumberField(1, 0, 1)

func TestSolveOverANumberField(t *testing.T) { agrees(t, gaussian, 4) }
