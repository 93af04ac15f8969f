package main

import (
	"errors"
	"flag"
	"fmt"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
)

// fieldFlag is the value of -field. Its zero value is Q.
type fieldFlag struct {
	field.Name
	given bool // so the file may not change it
}

func addFieldFlag(flags *flag.FlagSet) *fieldFlag {
	choice := &fieldFlag{}
	const usage = "the field `F`: Q (the default), Q(i), a prime such as 7,\n" +
		"or a prime power below 2^64 such as 2^8 or 256"
	flags.Var(choice, "field", usage)
	return choice
}

// Set takes what field.ParseName does.
func (choice *fieldFlag) Set(text string) error {
	choice.given = true
	return choice.UnmarshalText([]byte(text))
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
	case choice.Finite() != nil:
		return finite(job, choice.Finite())
	case choice.IsGaussian():
		return gaussian(job, field.Gaussian())
	}
	return rational(job, field.Rationals{})
}

// overInput is overField for a job that reads the input. If the file states its
// field, or turns out to be complex, the job starts again over that field.
func overInput[J any](in *input, job J,
	rational func(J, field.Field[*big.Rat]) error,
	finite func(J, field.Field[uint64]) error,
	gaussian func(J, field.Field[[]*big.Rat]) error,
) error {
	err := overField(in.field, job, rational, finite, gaussian)
	switch stated, isStated := errors.AsType[*matio.FieldError](err); {
	case isStated && in.field.given:
		return fmt.Errorf("%w; leave out -field to work over the field that the file states", err)
	case isStated:
		if in.field.UnmarshalText([]byte(stated.Stated)) != nil {
			return err
		}
	case !errors.Is(err, matio.ErrComplex):
		return err
	case in.field.Finite() != nil:
		return fmt.Errorf("%w; leave out -field to work over Q(i)", err)
	default:
		in.field.Name, _ = field.ParseName("Q(i)") // that is a name
	}
	return overField(in.field, job, rational, finite, gaussian)
}
