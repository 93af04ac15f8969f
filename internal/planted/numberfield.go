package planted

import (
	"math/big"

	"github.com/edmonds/edmonds/field"
)

// NumberField returns Q modulo the polynomial with the given coefficients,
// lowest first: (1, 0, 1) gives Q(i). It panics if that is no field.
func NumberField(coefficients ...int64) field.Field[[]*big.Rat] {
	var modulus []*big.Rat
	for _, c := range coefficients {
		modulus = append(modulus, big.NewRat(c, 1))
	}
	f, err := field.NewExtension(field.Rationals{}, modulus)
	if err != nil {
		panic(err)
	}
	return f
}
