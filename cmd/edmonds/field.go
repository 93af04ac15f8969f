package main

import (
	"errors"
	"flag"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/field"
)

// fieldFlag is the value of -field. Its zero value is Q.
type fieldFlag struct {
	finite   field.Field[uint64]
	gaussian bool // Q(i)
}

func addFieldFlag(flags *flag.FlagSet) *fieldFlag {
	choice := &fieldFlag{}
	flags.Var(choice, "field", "the field `F`: Q (the default), Q(i), a prime such as 7,\nor a prime power below 2^64 such as 2^8")
	return choice
}

// String returns the field's name for people.
func (choice *fieldFlag) String() string {
	switch {
	case choice.finite != nil:
		return choice.finite.String()
	case choice.gaussian:
		return "Q(i)"
	}
	return "Q"
}

// Set takes Q, Q(i), p and p^k, and also GF(p) and GF(p^k).
func (choice *fieldFlag) Set(text string) error {
	*choice = fieldFlag{}
	order := strings.ToUpper(strings.ReplaceAll(text, " ", ""))
	switch order {
	case "Q", "QQ":
		return nil
	case "Q(I)", "QI", "Q[T]/(T^2+1)":
		choice.gaussian = true
		return nil
	}
	if inside, ok := strings.CutPrefix(order, "GF("); ok && strings.HasSuffix(inside, ")") {
		order = inside[:len(inside)-1]
	}
	base, exponent, isPower := strings.Cut(strings.Replace(order, "**", "^", 1), "^")
	if !isPower {
		exponent = "1"
	}
	p, baseErr := strconv.ParseUint(base, 10, 64)
	k, exponentErr := strconv.ParseUint(exponent, 10, 31)
	if err := errors.Join(baseErr, exponentErr); errors.Is(err, strconv.ErrSyntax) {
		return fmt.Errorf("%q is not a field: write Q, Q(i), a prime in full such as 2147483647, or a prime power such as 2^8", text)
	} else if err != nil {
		return fmt.Errorf("%s is too large: a finite field must have fewer than 2^64 elements", text)
	}
	var err error
	if k == 1 {
		choice.finite, err = field.NewPrime(p)
	} else {
		choice.finite, err = field.NewGalois(p, int(k))
	}
	if errors.Is(err, field.ErrComposite) {
		return fmt.Errorf("%w; write a prime power with its prime, as in 2^8", err)
	}
	return err
}

// overField calls the instance of a generic function that suits the field. Name
// the function three times, and Go infers the element types:
//
//	overField(choice, job, equal, equal, equal)
func overField[J any](choice *fieldFlag, job J,
	rational func(J, field.Field[*big.Rat]) error,
	finite func(J, field.Field[uint64]) error,
	gaussian func(J, field.Field[[]*big.Rat]) error,
) error {
	switch {
	case choice.finite != nil:
		return finite(job, choice.finite)
	case choice.gaussian:
		f, err := field.NewExtension(field.Rationals{}, []*big.Rat{big.NewRat(1, 1), new(big.Rat), big.NewRat(1, 1)})
		if err != nil {
			return err
		}
		return gaussian(job, f)
	}
	return rational(job, field.Rationals{})
}
