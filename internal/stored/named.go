package stored

import (
	"fmt"

	"github.com/edmonds/edmonds/field"
)

// FieldNamed returns Q, GF(p) or GF(p^k) as a field.Field, if name is the String
// of one of them. Otherwise it returns nil.
func FieldNamed(name string) any {
	var (
		f     fmt.Stringer = field.Rationals{}
		prime uint64
		power int
		err   error
	)
	switch parsed, _ := fmt.Sscanf(name, "GF(%d^%d)", &prime, &power); parsed {
	case 1:
		f, err = field.NewPrime(prime)
	case 2:
		f, err = field.NewGalois(prime, power)
	}
	if err != nil || f.String() != name {
		return nil
	}
	return f
}
