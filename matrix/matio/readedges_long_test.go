//go:build thorough

package matio_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

func TestPackedEdgesOfWeightZeroCount(t *testing.T) {
	testutil.Slow(t) // It unpacks millions of lines.
	file := strings.Repeat(pack(strings.Repeat("1 2 0\n", 1<<20)), 5)
	if _, _, _, err := hear(file, rationals, matio.Options{EdgeList: true}); !errors.Is(err, matrix.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
