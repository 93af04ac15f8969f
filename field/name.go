package field

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// ErrName means that a text is not the name of a field.
var ErrName = errors.New("field: not a field")

// Name is a field chosen at run time, as by a flag or a file: Q, Q(i), or a
// finite field of fewer than 2^64 elements. Their elements have different types,
// so a program asks which it is:
//
//	switch {
//	case name.Finite() != nil:
//		return solve(name.Finite())
//	case name.IsGaussian():
//		return solve(field.Gaussian())
//	}
//	return solve(field.Rationals{})
//
// The zero value is Q. A Name works with [flag.TextVar] and encoding/json. Two
// names stand for the same field if their strings are equal.
type Name struct {
	finite   Field[uint64]
	gaussian bool
}

// ParseName reads the name of a field, in either case and with any spaces.
//
//	Q, QQ                              the rationals
//	Q(i), QQ[i], Q[t]/(t^2+1)          the Gaussian rationals
//	7, GF(7), F7, F_7, Z/7, ZZ/7       a prime field
//	2^8, 2**8, 256, GF(2^8), GF(256)   the field of [NewGalois]
//
// The error matches [ErrComposite] if no field has that many elements,
// [ErrTooLarge] or [ErrDegree] if the order is out of range, and otherwise [ErrName].
func ParseName(text string) (Name, error) {
	order := strings.ToUpper(strings.Join(strings.Fields(text), ""))
	switch order {
	case "Q", "QQ":
		return Name{}, nil
	case "Q(I)", "QI", "Q[I]", "QQ(I)", "QQ[I]", "Q[T]/(T^2+1)":
		return Name{gaussian: true}, nil
	}
	order, residues := cutFieldSymbol(order)
	p, k, err := parseOrder(order)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return Name{}, fmt.Errorf("%w: %s; write Q, Q(i), a prime in full such as 2147483647, "+
			"or a prime power such as 2^8", ErrName, quote(text))
	case err != nil:
		return Name{}, fmt.Errorf("field: %s is %w: a finite field must have fewer than 2^64 elements",
			quote(text), ErrTooLarge)
	case residues && k > 1:
		return Name{}, fmt.Errorf("%w: the integers modulo %s have zero divisors; a field of that order is GF(%[2]s)",
			ErrComposite, order)
	}
	var name Name
	if k == 1 {
		name.finite, err = NewPrime(p)
	} else {
		name.finite, err = NewGalois(p, k)
	}
	if errors.Is(err, ErrComposite) {
		err = fmt.Errorf("%w; the order of a finite field is a prime or a power of one", err)
	}
	if err != nil {
		return Name{}, err
	}
	return name, nil
}

// cutFieldSymbol returns the order in a name such as GF(8), and reports whether
// the name is that of the integers modulo the order.
func cutFieldSymbol(name string) (order string, residues bool) {
	for _, symbol := range []string{"GF", "F_", "F", "ZZ/", "Z/"} {
		order, found := strings.CutPrefix(name, symbol)
		if !found {
			continue
		}
		if strings.HasPrefix(order, "(") && strings.HasSuffix(order, ")") {
			order = order[1 : len(order)-1]
		}
		return order, symbol[0] == 'Z'
	}
	return name, false
}

// parseOrder reads a number or a power, as p^k with the least possible p.
func parseOrder(text string) (p uint64, k int, err error) {
	baseText, exponentText, isPower := strings.Cut(strings.Replace(text, "**", "^", 1), "^")
	if !isPower {
		exponentText = "1"
	}
	base, baseErr := strconv.ParseUint(baseText, 10, 64)
	exponent, exponentErr := strconv.ParseUint(exponentText, 10, 16)
	if err := errors.Join(baseErr, exponentErr); err != nil {
		return 0, 0, err
	}
	// A root is below 2^32, so floating point finds it.
	for degree := 63; degree > 1 && base > 1; degree-- {
		root := int64(math.Round(math.Pow(float64(base), 1/float64(degree))))
		power := new(big.Int).Exp(big.NewInt(root), big.NewInt(int64(degree)), nil)
		if power.IsUint64() && power.Uint64() == base {
			return uint64(root), degree * int(exponent), nil
		}
	}
	return base, int(exponent), nil
}

// Finite returns the field, a [*Prime] or a [*Galois], or nil if it is infinite.
func (n Name) Finite() Field[uint64] { return n.finite }

// IsGaussian reports whether the field is Q(i), which [Gaussian] returns.
func (n Name) IsGaussian() bool { return n.gaussian }

// String returns a name that [ParseName] reads: Q, Q(i), GF(7) or GF(2^8).
func (n Name) String() string {
	switch {
	case n.finite != nil:
		return n.finite.String()
	case n.gaussian:
		return "Q(i)"
	}
	return "Q"
}

// MarshalText returns the text of [Name.String].
func (n Name) MarshalText() ([]byte, error) { return []byte(n.String()), nil }

// UnmarshalText sets n as [ParseName] does. After an error n is unchanged.
func (n *Name) UnmarshalText(text []byte) error {
	name, err := ParseName(string(text))
	if err == nil {
		*n = name
	}
	return err
}

// Gaussian returns Q(i), as Q[t]/(t^2+1). The element a + b·i is {a, b}.
func Gaussian() *Extension[*big.Rat] {
	f, err := NewExtension(Rationals{}, []*big.Rat{big.NewRat(1, 1), new(big.Rat), big.NewRat(1, 1)})
	if err != nil {
		panic(err) // t^2+1 is irreducible
	}
	return f
}
