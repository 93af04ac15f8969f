package symbolic

import (
	"math/big"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
)

// side is the numerator or the denominator of a function that is written
// through w = exp(u), or through w = exp(I·u) if it is circular.
type side uint8

const (
	sideOne  side = iota // 1
	sideExp              // w
	sideEven             // cosh or cos: (w + 1/w)/2
	sideOdd              // sinh or sin: (w − 1/w)/2, over I if circular
)

// function is what is known of a function of one argument.
type function struct {
	// It is a quotient of exponentials, unless both sides are one.
	above, below side
	circular     bool
	// derivative is given the argument and the application itself.
	derivative func(u, value *Formula) *Formula
}

func (f function) exponential() bool { return f.above != sideOne || f.below != sideOne }

var functions = map[string]function{
	"exp":  {sideExp, sideOne, false, func(_, v *Formula) *Formula { return v }},
	"sin":  {sideOdd, sideOne, true, func(u, _ *Formula) *Formula { return apply("cos", u) }},
	"cos":  {sideEven, sideOne, true, func(u, _ *Formula) *Formula { return apply("sin", u).Neg() }},
	"tan":  {sideOdd, sideEven, true, func(_, v *Formula) *Formula { return onePlusSquare(v) }},
	"cot":  {sideEven, sideOdd, true, func(_, v *Formula) *Formula { return onePlusSquare(v).Neg() }},
	"sec":  {sideOne, sideEven, true, func(u, v *Formula) *Formula { return v.Mul(apply("tan", u)) }},
	"csc":  {sideOne, sideOdd, true, func(u, v *Formula) *Formula { return v.Mul(apply("cot", u)).Neg() }},
	"sinh": {sideOdd, sideOne, false, func(u, _ *Formula) *Formula { return apply("cosh", u) }},
	"cosh": {sideEven, sideOne, false, func(u, _ *Formula) *Formula { return apply("sinh", u) }},
	"tanh": {sideOdd, sideEven, false, func(_, v *Formula) *Formula { return oneMinusSquare(v) }},
	"coth": {sideEven, sideOdd, false, func(_, v *Formula) *Formula { return oneMinusSquare(v) }},
	"sech": {sideOne, sideEven, false, func(u, v *Formula) *Formula { return v.Mul(apply("tanh", u)).Neg() }},
	"csch": {sideOne, sideOdd, false, func(u, v *Formula) *Formula { return v.Mul(apply("coth", u)).Neg() }},

	"sqrt":  {derivative: func(_, v *Formula) *Formula { return rational(big.NewRat(1, 2)).Div(v) }},
	"log":   {derivative: func(u, _ *Formula) *Formula { return u.Pow(-1) }},
	"asin":  {derivative: func(u, _ *Formula) *Formula { return overRoot(oneMinusSquare(u)) }},
	"acos":  {derivative: func(u, _ *Formula) *Formula { return overRoot(oneMinusSquare(u)).Neg() }},
	"atan":  {derivative: func(u, _ *Formula) *Formula { return onePlusSquare(u).Pow(-1) }},
	"asinh": {derivative: func(u, _ *Formula) *Formula { return overRoot(onePlusSquare(u)) }},
	"acosh": {derivative: func(u, _ *Formula) *Formula { return overRoot(u.Pow(2).Sub(Int(1))) }},
	"atanh": {derivative: func(u, _ *Formula) *Formula { return oneMinusSquare(u).Pow(-1) }},
}

func onePlusSquare(a *Formula) *Formula  { return Int(1).Add(a.Pow(2)) }
func oneMinusSquare(a *Formula) *Formula { return Int(1).Sub(a.Pow(2)) }
func overRoot(a *Formula) *Formula       { return apply("sqrt", a).Pow(-1) }

// known returns what is known of a function, if it has just one argument.
func known(name string, args int) (function, bool) {
	f, ok := functions[name]
	return f, ok && args == 1
}

// isPower reports whether a call is base^exponent.
func isPower(name string, args int) bool { return name == expr.PowerName && args == 2 }

// canonicalName gives one name to the spellings of a known function: Sin and sin,
// ArcTan and atan, ln and log.
func canonicalName(name string, args int) string {
	if name == "" || args != 1 {
		return name
	}
	plain := strings.ToLower(name)
	if rest, inverse := strings.CutPrefix(plain, "arc"); inverse {
		plain = "a" + rest
	}
	if name == "ln" {
		return "log"
	}
	if _, ok := functions[plain]; ok {
		return plain
	}
	return name
}
