package fieldtest_test

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/edmonds/edmonds/field/fieldtest"
)

// Bits is GF(2) on the type bool.
type Bits struct{}

func (Bits) Zero() bool                      { return false }
func (Bits) One() bool                       { return true }
func (Bits) Add(a, b bool) bool              { return a != b }
func (Bits) Neg(a bool) bool                 { return a }
func (Bits) Mul(a, b bool) bool              { return a && b }
func (Bits) IsZero(a bool) bool              { return !a }
func (Bits) Equal(a, b bool) bool            { return a == b }
func (Bits) Characteristic() *big.Int        { return big.NewInt(2) }
func (Bits) Order() *big.Int                 { return big.NewInt(2) }
func (Bits) Element(index uint64) bool       { return index%2 == 1 }
func (Bits) Format(a bool) string            { return strconv.FormatBool(a) }
func (Bits) Parse(text string) (bool, error) { return strconv.ParseBool(text) }
func (Bits) String() string                  { return "bits" }

func (Bits) Inv(a bool) bool {
	if !a {
		panic("inverse of zero")
	}
	return a
}

// Careless forgets that zero has no inverse.
type Careless struct{ Bits }

func (Careless) Inv(a bool) bool { return a }

// In a test, call fieldtest.Check(t, Bits{}) instead.
func Example() {
	fmt.Println(fieldtest.Verify(Bits{}))
	fmt.Println(fieldtest.Verify(Careless{}))
	// Output:
	// <nil>
	// fieldtest: law broken: inverse: want Inv(0) to panic
}
