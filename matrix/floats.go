package matrix

import (
	"math"
	"math/big"

	"github.com/edmonds/edmonds/field"
)

// FloatMatrix is the part of gonum's mat.Matrix that [FromFloats] needs, so
// that this package does not import gonum.
type FloatMatrix interface {
	Dims() (rows, cols int)
	At(i, j int) float64
}

// FromFloats returns the matrix over Q with exactly the values of m. These are
// binary fractions: the float64 0.1 is not 1/10. A NaN or an infinity is an
// error that matches [ErrField].
func FromFloats(m FloatMatrix) (*Dense[*big.Rat], error) {
	rows, cols := m.Dims()
	if err := checkCounts(rows, cols); err != nil {
		return nil, err
	}
	a := NewDense(field.Rationals{}, rows, cols, nil)
	for i := range rows {
		for j := range cols {
			value := m.At(i, j)
			if math.IsNaN(value) || math.IsInf(value, 0) {
				return nil, failure(ErrField, "entry (%d, %d) is %v", i, j, value)
			}
			a.contents().Value.Set(i, j, new(big.Rat).SetFloat64(value))
		}
	}
	return a, nil
}

// Floats returns the float64 nearest to each entry of a, row by row as gonum's
// mat.NewDense takes them, and whether all of them are exact.
func Floats(a *Dense[*big.Rat]) (data []float64, exact bool) {
	m := a.contents().Value
	data, exact = make([]float64, 0, m.Rows*m.Cols), true
	for i := range m.Rows {
		for _, value := range m.Row(i) {
			nearest, same := value.Float64()
			data, exact = append(data, nearest), exact && same
		}
	}
	return data, exact
}
