//go:build thorough

package matrix_test

import (
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
)

func TestSparseOverOtherFields(t *testing.T) {
	sparseAgreesWithDense(t, gaussian, 30)
	sparseAgreesWithDense(t, field.Field[testutil.Residue](testutil.UserField{P: 7}), 40)
}
