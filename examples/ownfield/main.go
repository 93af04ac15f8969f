// Command ownfield plugs a new field into the library: the integers modulo
// 2^127 − 1, which no machine word holds. Any type with the methods of
// field.Field works with every generic algorithm. main_test.go shows how
// package fieldtest checks its laws.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

var modulus = new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 127), big.NewInt(1))

// mersenne has residues in [0, modulus) as its elements. They are immutable,
// so each operation makes a new one.
type mersenne struct{}

func reduce(n *big.Int) *big.Int { return n.Mod(n, modulus) }

func (mersenne) Zero() *big.Int             { return new(big.Int) }
func (mersenne) One() *big.Int              { return big.NewInt(1) }
func (mersenne) Add(a, b *big.Int) *big.Int { return reduce(new(big.Int).Add(a, b)) }
func (mersenne) Neg(a *big.Int) *big.Int    { return reduce(new(big.Int).Neg(a)) }
func (mersenne) Mul(a, b *big.Int) *big.Int { return reduce(new(big.Int).Mul(a, b)) }
func (mersenne) IsZero(a *big.Int) bool     { return a.Sign() == 0 }
func (mersenne) Equal(a, b *big.Int) bool   { return a.Cmp(b) == 0 }

func (mersenne) Inv(a *big.Int) *big.Int {
	if a.Sign() == 0 {
		panic("mersenne: inverse of zero")
	}
	return new(big.Int).ModInverse(a, modulus)
}

// The order and the numbering of the elements let algorithms choose points.

func (mersenne) Characteristic() *big.Int      { return new(big.Int).Set(modulus) }
func (mersenne) Order() *big.Int               { return new(big.Int).Set(modulus) }
func (mersenne) Element(index uint64) *big.Int { return new(big.Int).SetUint64(index) }

// The name and the text of the elements go into certificates.

func (mersenne) String() string           { return "GF(2^127-1)" }
func (mersenne) Format(a *big.Int) string { return a.String() }

func (mersenne) Parse(text string) (*big.Int, error) {
	n, ok := new(big.Int).SetString(text, 10)
	if !ok {
		return nil, fmt.Errorf("%q is not an integer", text)
	}
	return reduce(n), nil
}

func main() {
	// The determinant is (2^127 − 1)·x·y: nonzero over Q, but zero here.
	a, err := matio.Parse("[[2^64 * x, x], [y, 2^63 * y]]", mersenne{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := ncrank.Compute(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("nc-rank over %v: %d\n", a.Field(), result.Rank)
	fmt.Println("kernel:", result.Shrunk)
	fmt.Println("verified:", ncrank.Verify(a, result) == nil)
}
