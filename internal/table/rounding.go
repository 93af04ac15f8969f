package table

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
)

// Precision gathers how finely the decimals of one file are printed. It is
// judged from all of them, because programs drop trailing zeros: beside
// 0.33333333, the number 0.3 stands for 0.30000000. The zero value is ready.
type Precision struct {
	places, digits int            // the most after the point, and the most significant ones
	sample         []expr.Decimal // the first few distinct numbers that may be rounded
}

const (
	sampleSize = 64
	// Longer decimals are taken as exact, which bounds the work on each.
	mostRoundedDigits = 100
	// A decimal with this many digits is taken to be rounded, whatever its value.
	surelyRounded = 8
	// How many times simpler than a chance fit a fraction must be, for it to
	// replace a decimal on request, and for a note that nobody asked for.
	marginToReplace, marginToNote = 2, 100
	mostNotedBits                 = 14 // of the denominator of a fraction that a note names
)

// Add takes in one number, as it is written.
func (p *Precision) Add(d expr.Decimal) {
	if d.Exponent >= 0 {
		return
	}
	digits := strings.TrimLeft(d.Digits, "0")
	if len(digits) > mostRoundedDigits {
		return
	}
	p.places, p.digits = max(p.places, -d.Exponent), max(p.digits, len(digits))
	if len(p.sample) < sampleSize && len(strings.TrimRight(digits, "0")) >= 3 && !slices.Contains(p.sample, d) {
		d.Digits = strings.Clone(d.Digits)
		p.sample = append(p.sample, d)
	}
}

// Simplest returns the simplest fraction that would be printed as the decimal x.
// It returns x if that fraction is no simpler than chance would give.
func (p *Precision) Simplest(x *big.Rat) *big.Rat {
	if fraction := p.fraction(x, marginToReplace); fraction != nil {
		return fraction
	}
	return x
}

// Note returns a note if some decimal looks rounded, and otherwise "". Once
// Simplest has replaced the decimals, only those that it left count.
func (p *Precision) Note(replaced bool) string {
	const effect = "but was read exactly, so the rank may be higher than that of the matrix it came from"
	var long string
	for _, d := range p.sample {
		x := d.Rat()
		places, _ := x.FloatPrec()
		text := expr.Excerpt(x.FloatString(places))
		fraction := p.fraction(x, marginToNote)
		if fraction != nil && fraction.Denom().BitLen() > mostNotedBits && fraction.Cmp(x) != 0 {
			fraction = nil // among many numbers, one fits by chance
		}
		if fraction != nil && !replaced && fraction.Cmp(x) != 0 {
			return fmt.Sprintf("%s looks like %s rounded, %s: use -fractions (Options.Fractions) to take the "+
				"simplest fraction within the printed precision", text, fraction.RatString(), effect)
		}
		if long == "" && !x.IsInt() && len(strings.Trim(d.Digits, "0")) >= surelyRounded &&
			fraction == nil && (!replaced || p.fraction(x, marginToReplace) == nil) {
			long = text
		}
	}
	if long == "" {
		return ""
	}
	return fmt.Sprintf("%s looks rounded, %s: write exact values, use -fractions (Options.Fractions) if they are "+
		"fractions, or use -entries mixed (matio.Mixed) to take such numbers for unknowns", long, effect)
}

// fraction returns the a/b within the tolerance t of x that has margin·2t·b² ≤ 1,
// or nil. Since margin ≥ 2 there is at most one, it is the simplest fraction
// that near, and by Legendre's theorem it is a convergent of x.
func (p *Precision) fraction(x *big.Rat, margin int64) *big.Rat {
	if x.IsInt() || x.Denom().BitLen() > 4*mostRoundedDigits || x.Num().BitLen() > 4*mostRoundedDigits {
		return nil
	}
	tolerance := p.tolerance(x)
	mostSquare := new(big.Int).Quo(tolerance.Denom(), new(big.Int).Mul(tolerance.Num(), big.NewInt(2*margin)))
	above, below := new(big.Int).Set(x.Num()), new(big.Int).Set(x.Denom())
	a, lastA := big.NewInt(1), big.NewInt(0)
	b, lastB := big.NewInt(0), big.NewInt(1)
	var quotient, product big.Int
	for below.Sign() != 0 {
		_, remainder := quotient.DivMod(above, below, new(big.Int))
		above, below = below, remainder
		a, lastA = lastA.Add(lastA, product.Mul(&quotient, a)), a
		b, lastB = lastB.Add(lastB, product.Mul(&quotient, b)), b
		if product.Mul(b, b).Cmp(mostSquare) > 0 {
			break
		}
		convergent := new(big.Rat).SetFrac(a, b)
		if gap := new(big.Rat).Sub(convergent, x); gap.Abs(gap).Cmp(tolerance) <= 0 {
			return convergent
		}
	}
	return nil
}

// tolerance returns how far the number that was printed as x may be from it.
func (p *Precision) tolerance(x *big.Rat) *big.Rat {
	size := new(big.Rat).Abs(x)
	_, power, _ := strings.Cut(new(big.Float).SetPrec(512).SetRat(size).Text('e', mostRoundedDigits), "e")
	leading, _ := strconv.Atoi(power) // the place of the first digit
	last := max(-p.places, leading+1-p.digits)
	tolerance := expr.Short{Word: 5, Exponent: int32(last - 1)}.Rat()
	if p.digits >= 5 { // allow for digits that were cut off, as in 0.66666
		tolerance = expr.Short{Word: 99, Exponent: int32(last - 2)}.Rat()
	}
	// A float64 that is printed in full is off by a few units of its last bit.
	if binary := size.Mul(size, big.NewRat(1, 1<<50)); p.digits <= 20 && binary.Cmp(tolerance) > 0 {
		return binary
	}
	return tolerance
}
