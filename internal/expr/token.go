package expr

import (
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/fault"
)

// Kinds of token, besides the operators, each of which is its ASCII character.
const (
	tokenEnd rune = -1 - iota
	tokenNumber
	tokenName
	tokenElement
	tokenSuperscript
)

type token struct {
	kind       rune
	start, end int
	text       string  // of a name or an element
	number     Decimal // of a number
	exponent   int     // of a superscript
	imaginary  bool    // a name of the imaginary unit that touches a number
}

// Operator returns the ASCII operator that r stands for, or 0.
func Operator(r rune) rune {
	switch r {
	case '+', '-', '*', '/', '^':
		return r
	case '−', '–', '‐', '‑', '‒', '－':
		return '-'
	case '×', '·', '⋅', '∗':
		return '*'
	case '÷', '⁄', '∕':
		return '/'
	}
	return 0
}

// scan returns the first token of text[at:].
func (g Grammar) scan(text string, at int) (token, error) {
	for at < len(text) && text[at] == ' ' {
		at++
	}
	if end := plainName(text, at); end > at {
		return token{kind: tokenName, start: at, end: end, text: text[at:end]}, nil
	}
	rest := text[at:]
	if rest != "" && (rest[0] < ' ' || rest[0] >= utf8.RuneSelf) {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
	}
	at = len(text) - len(rest)
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return token{kind: tokenEnd, start: at, end: at}, nil
	case strings.HasPrefix(rest, "**"):
		return token{kind: '^', start: at, end: at + 2}, nil
	case strings.HasPrefix(rest, "//") && at > 0 && isDigit(text[at-1]) && skipDigits(rest, 2) > 2:
		return token{kind: '/', start: at, end: at + 2}, nil // Julia's exact fraction
	case Operator(r) != 0:
		return token{kind: Operator(r), start: at, end: at + size}, nil
	case r == '(' || r == ')' || r == '{' || r == '}':
		return token{kind: r, start: at, end: at + 1}, nil
	case g == Commuting && (r == ',' || r == '[' || r == ']'):
		return token{kind: r, start: at, end: at + 1}, nil
	case r == '<':
		return scanElement(text, at)
	case isDigit(rest[0]) || r == '.' && skipDigits(rest, 1) > 1:
		return g.scanNumber(text, at)
	case superscript(r) != 0:
		return scanSuperscript(text, at)
	}
	if name, end := scanName(text, at); end > at {
		return token{kind: tokenName, start: at, end: end, text: name}, nil
	}
	return token{}, errorAt(at, fault.ErrSyntax, "unexpected character %q", rest[:size])
}

func (g Grammar) scanNumber(text string, start int) (token, error) {
	number, end, err := scanDecimal(text, start, "e", "E", "*^")
	if err != nil {
		return token{}, err
	}
	written := text[start:end]
	if end < len(text) && text[end] == '.' {
		return token{}, errorAt(end, fault.ErrSyntax, "unexpected point after the number %s", Excerpt(written))
	}
	if name, nameEnd := scanName(text, end); name != "" && (g != Commuting || !isImaginaryUnit(name)) {
		if other := otherMeaning(written, name, text[end:]); other != "" {
			return token{}, errorAt(start, fault.ErrAmbiguous, "%s is ambiguous: it may be %s; for a product write %s",
				Excerpt(text[start:nameEnd]), other, Excerpt(written+"*"+name))
		}
	}
	return token{kind: tokenNumber, start: start, end: end, number: number}, nil
}

func isImaginaryUnit(name string) bool { return name == "i" || name == "j" || name == "im" }

// otherMeaning says what a number that touches a name may be, if not their
// product. The text from the name on is rest.
func otherMeaning(number, name, rest string) string {
	// 2d-3 is a likely formula, but 1d-3 and 2.5d-3 are not.
	rareFactor := number == "1" || strings.Contains(number, ".")
	switch {
	case isImaginaryUnit(name):
		return "an imaginary number"
	case number == "0" && len(name) > 1 && (name[0] == 'x' || name[0] == 'X') && strings.Trim(name[1:], "0123456789abcdefABCDEF") == "":
		return "a hexadecimal number"
	case number == "0" && len(name) > 1 && (name[0] == 'b' || name[0] == 'o') && skipDigits(name, 1) == len(name):
		return "a binary or octal number"
	case (rest[0] == 'D' || rareFactor && (rest[0] == 'd' || rest[0] == 'f')) && skipInteger(rest, 1) > 1:
		return "a number with an exponent, which takes the letter e here"
	}
	return ""
}

func superscript(r rune) rune {
	switch {
	case r == '⁻':
		return '-'
	case r == '¹':
		return '1'
	case r == '²' || r == '³':
		return '2' + r - '²'
	case r == '⁰' || '⁴' <= r && r <= '⁹':
		return '0' + r - '⁰'
	}
	return 0
}

func scanSuperscript(text string, start int) (token, error) {
	end := len(text) - len(strings.TrimLeftFunc(text[start:], func(r rune) bool { return superscript(r) != 0 }))
	plain := strings.Map(superscript, text[start:end])
	if skipInteger(plain, 0) != len(plain) {
		return token{}, errorAt(start, fault.ErrSyntax, "the exponent %s is not an integer", Excerpt(text[start:end]))
	}
	exponent, err := parseExponent(plain, start)
	return token{kind: tokenSuperscript, start: start, end: end, exponent: exponent}, err
}

// CutElement reads the <element> at the start of text. It returns what is
// inside and the length of the whole, or 0 if there is none.
func CutElement(text string) (inside string, size int) {
	rest, ok := strings.CutPrefix(text, "<")
	if !ok {
		return "", 0
	}
	if strings.HasPrefix(rest, `"`) {
		quoted, err := strconv.QuotedPrefix(rest)
		if err != nil || !strings.HasPrefix(rest[len(quoted):], ">") {
			return "", 0
		}
		inside, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
		return inside, len(quoted) + 2
	}
	end := strings.IndexAny(rest, "<>\n")
	if end < 0 || rest[end] != '>' {
		return "", 0
	}
	return rest[:end], end + 2
}

// QuoteElement returns the notation for the field element with the given text.
func QuoteElement(text string) string {
	if quoted := strconv.Quote(text); len(quoted) != len(text)+2 || strings.ContainsAny(text, "<>") {
		text = quoted
	}
	return "<" + text + ">"
}

func scanElement(text string, start int) (token, error) {
	inside, size := CutElement(text[start:])
	if size == 0 {
		return token{}, errorAt(start, fault.ErrSyntax, `"<" begins a field element, but no ">" ends it`)
	}
	return token{kind: tokenElement, start: start, end: start + size, text: inside}, nil
}

// bits is the size of a rational: numerator and denominator together.
func bits(value *big.Rat) int {
	if value.IsInt() {
		return max(1, value.Num().BitLen())
	}
	return value.Num().BitLen() + value.Denom().BitLen()
}
