package expr

import (
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/fault"
)

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func skipDigits(text string, at int) int {
	for at < len(text) && isDigit(text[at]) {
		at++
	}
	return at
}

// skipInteger returns the end of the signed integer at text[at:], or at if
// there is none.
func skipInteger(text string, at int) int {
	digits := at
	if r, size := utf8.DecodeRuneInString(text[at:]); r == '+' || Operator(r) == '-' {
		digits += size
	}
	if end := skipDigits(text, digits); end > digits {
		return end
	}
	return at
}

// Decimal is the number ±Digits·10^Exponent, as written.
type Decimal struct {
	Negative bool
	Digits   string
	Exponent int
}

// scanDecimal reads an unsigned decimal at text[start:], whose exponent begins
// with one of the marks. It returns end == start if there is no number.
func scanDecimal(text string, start int, marks ...string) (d Decimal, end int, err error) {
	end = skipDigits(text, start)
	d.Digits = text[start:end]
	if end < len(text) && text[end] == '.' {
		fraction := text[end+1 : skipDigits(text, end+1)]
		d.Digits += fraction
		d.Exponent = -len(fraction)
		end += 1 + len(fraction)
	}
	if d.Digits == "" {
		return d, start, nil
	}
	if len(d.Digits) > MaxDigits {
		return d, end, errorAt(start, fault.ErrTooLarge, "a number has %d digits, and the limit is %d", len(d.Digits), MaxDigits)
	}
	for _, mark := range marks {
		if !strings.HasPrefix(text[end:], mark) {
			continue
		}
		from := end + len(mark)
		if to := skipInteger(text, from); to > from {
			exponent, err := parseExponent(text[from:to], from)
			d.Exponent += exponent
			return d, to, err
		}
	}
	return d, end, nil
}

func parseExponent(text string, offset int) (int, error) {
	plain := text
	if r, size := utf8.DecodeRuneInString(text); size > 1 && Operator(r) == '-' {
		plain = "-" + text[size:]
	}
	exponent, err := strconv.Atoi(plain)
	if err != nil || exponent > MaxExponent || exponent < -MaxExponent {
		return 0, errorAt(offset, fault.ErrTooLarge, "the exponent %s is past the limit of ±%d", Excerpt(text), MaxExponent)
	}
	return exponent, nil
}

// ParseDecimal reads text that is one signed decimal and nothing else. Its
// exponent may begin with e or, as in Fortran, with d, in either case.
func ParseDecimal(text string) (Decimal, error) {
	rest, negative := strings.CutPrefix(text, "-")
	if !negative {
		if rest, negative = strings.CutPrefix(text, "−"); !negative {
			rest = strings.TrimPrefix(text, "+")
		}
	}
	start := len(text) - len(rest)
	d, end, err := scanDecimal(text, start, "e", "E", "d", "D")
	if err == nil && (end == start || end < len(text)) {
		err = errorAt(0, fault.ErrSyntax, "%s is not a number", Excerpt(text))
	}
	d.Negative = negative
	return d, err
}

// Bits estimates the size of the numerator and the denominator together.
func (d Decimal) Bits() int {
	return (len(d.Digits)+max(d.Exponent, -d.Exponent))*10/3 + 1
}

// Short is a decimal whose significant digits fit in a word. It holds no
// pointer, so millions of them cost the garbage collector nothing.
type Short struct {
	Word     uint64 // zero, or not a multiple of 10
	Exponent int32
	Negative bool
}

// Short returns the same number as a [Short], if it fits.
func (d Decimal) Short() (s Short, fits bool) {
	digits := strings.TrimRight(d.Digits, "0")
	exponent := d.Exponent + len(d.Digits) - len(digits)
	if digits = strings.TrimLeft(digits, "0"); digits == "" {
		return Short{}, true
	}
	word, err := strconv.ParseUint(digits, 10, 64)
	return Short{Word: word, Exponent: int32(exponent), Negative: d.Negative}, err == nil
}

// Rat returns the exact value.
func (s Short) Rat() *big.Rat {
	value := new(big.Rat)
	setScaled(value, s.Word, int(s.Exponent))
	if s.Negative {
		value.Neg(value)
	}
	return value
}

// Rat returns the exact value.
func (d Decimal) Rat() *big.Rat {
	if s, fits := d.Short(); fits {
		return s.Rat()
	}
	numerator, _ := new(big.Int).SetString(d.Digits, 10) // digits only
	if d.Negative {
		numerator.Neg(numerator)
	}
	if d.Exponent >= 0 {
		return new(big.Rat).SetInt(numerator.Mul(numerator, power(10, d.Exponent)))
	}
	return new(big.Rat).SetFrac(numerator, power(10, -d.Exponent))
}

// setScaled sets value to word·10^exponent. Only 2 and 5
// can cancel, so lowest terms need no greatest common divisor, which would be
// most of the cost of reading a large file.
func setScaled(value *big.Rat, word uint64, exponent int) {
	if exponent >= 0 {
		value.SetUint64(word)
		if exponent > 0 {
			value.Num().Mul(value.Num(), power(10, exponent))
		}
		return
	}
	twos, fives := -exponent, -exponent
	for ; twos > 0 && word%2 == 0; twos-- {
		word /= 2
	}
	for ; fives > 0 && word%5 == 0; fives-- {
		word /= 5
	}
	value.SetUint64(word)
	denominator := value.Denom() // a reference, once value has been set
	const mostFivesInWord = 27
	if fives <= mostFivesInWord {
		product := uint64(1)
		for range fives {
			product *= 5
		}
		denominator.SetUint64(product)
	} else {
		denominator.Set(power(5, fives))
	}
	if denominator.BitLen()+twos <= 64 { // Lsh would allocate
		denominator.SetUint64(denominator.Uint64() << twos)
	} else {
		denominator.Lsh(denominator, uint(twos))
	}
}

func power(base int64, exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(exponent)), nil)
}
