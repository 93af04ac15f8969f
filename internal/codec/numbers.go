package codec

import (
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/stored"
	"github.com/edmonds/edmonds/internal/strict"
)

// Long numbers are stored as elements of Q, whatever the field of the result.
var (
	rationals = strict.Convert(rationalText, parseRational)
	integers  = strict.Convert(integerText, parseInteger)
)

func rationalText(x *big.Rat) (string, error) { return stored.Text(field.Rationals{}, x) }

func parseRational(text string) (*big.Rat, error) { return stored.Element(field.Rationals{}, text) }

func integerText(n *big.Int) (string, error) { return rationalText(new(big.Rat).SetInt(n)) }

func parseInteger(text string) (*big.Int, error) {
	x, err := parseRational(text)
	if err != nil {
		return nil, err
	}
	if !x.IsInt() {
		return nil, fmt.Errorf("%.40q is not an integer", text)
	}
	return x.Num(), nil
}
