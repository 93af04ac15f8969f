//go:build thorough

package quiver_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
)

func TestHiddenDirectSumsOverExtensions(t *testing.T) {
	tower := must(field.NewExtension(prime(3), []uint64{1, 0, 1}))
	gaussian := field.Gaussian()
	t.Run("GF(9)", func(t *testing.T) { testutil.Check(t, func(t *rapid.T) { checkHiddenSums(t, tower, 2) }) })
	t.Run("Q(i)", func(t *testing.T) { testutil.Check(t, func(t *rapid.T) { checkHiddenSums(t, gaussian, 2) }) })
}
