package expr

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// greek lists Mathematica's names of the letters from α on, in Unicode order.
var greek = strings.Fields(`Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi
	Omicron Pi Rho FinalSigma Sigma Tau Upsilon Phi Chi Psi Omega`)

// escapedGreek reads Mathematica's \[Alpha] or \[CapitalAlpha] at the start of
// text. The size is 0 if there is none.
func escapedGreek(text string) (letter rune, size int) {
	rest, ok := strings.CutPrefix(text, `\[`)
	if !ok {
		return 0, 0
	}
	first := 'α'
	if rest, ok = strings.CutPrefix(rest, "Capital"); ok {
		first = 'Α'
	}
	for i, name := range greek {
		if after, ok := strings.CutPrefix(rest, name+"]"); ok && unicode.IsLetter(first+rune(i)) {
			return first + rune(i), len(text) - len(after)
		}
	}
	return 0, 0
}

// IsGreekName reports whether word spells a Greek letter, as "alpha" does.
func IsGreekName(word string) bool {
	return slices.ContainsFunc(greek, func(name string) bool { return strings.EqualFold(name, word) })
}

// isLetter leaves out the modifier letters, so that xᵀ is not taken for a name.
func isLetter(r rune) bool { return unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) }

func isSubscript(r rune) bool {
	return '₀' <= r && r <= '₉' || 'ₐ' <= r && r <= 'ₜ' || 'ᵢ' <= r && r <= 'ᵪ' || r == 'ⱼ'
}

func continuesName(r rune) bool {
	return isLetter(r) || '0' <= r && r <= '9' || r == '_' || isSubscript(r) || unicode.Is(unicode.Mn, r)
}

// plainName is a short cut for scanName. It returns the end of a name in ASCII with
// no index, and start if there may be anything else.
func plainName(text string, start int) int {
	for at := start; at < len(text); at++ {
		switch c := text[at]; {
		case 'a' <= c|0x20 && c|0x20 <= 'z', at > start && (isDigit(c) || c == '_'):
		case c >= utf8.RuneSelf || c == '\\' || c == '[' || c == '{':
			return start
		default:
			return at
		}
	}
	return len(text)
}

// scanName reads the name at text[start:] and returns its canonical spelling.
// It returns end == start if there is none.
func scanName(text string, start int) (name string, end int) {
	plain := true
	for end = start; end < len(text); {
		r, size := utf8.DecodeRuneInString(text[end:])
		if r == '\\' {
			r, size = escapedGreek(text[end:])
		}
		if !isLetter(r) && (end == start || !continuesName(r)) {
			break
		}
		plain = plain && size == 1
		end += size
	}
	if name = text[start:end]; name == "" {
		return "", start
	}
	if !plain {
		name = canonical(name)
	}
	brackets := "[]"
	if strings.HasSuffix(name, "_") {
		brackets = "{}"
	}
	index, size := scanIndex(text[end:], brackets)
	return name + index, end + size
}

// canonical gives one spelling to names that look the same.
func canonical(name string) string {
	var b strings.Builder
	for name != "" {
		r, size := escapedGreek(name)
		if size == 0 {
			r, size = utf8.DecodeRuneInString(name)
		}
		if r == '\u00b5' { // the micro sign, which keyboards have for mu
			r = 'μ'
		}
		b.WriteRune(r)
		name = name[size:]
	}
	return norm.NFC.String(b.String())
}

// scanIndex reads a list of whole numbers in brackets, as in a[1, 2] or
// a_{12}, and returns it without spaces.
func scanIndex(text, brackets string) (index string, size int) {
	if text == "" || text[0] != brackets[0] {
		return "", 0
	}
	for at := 1; ; {
		end := skipDigits(text, at)
		if end == at || end == len(text) {
			return "", 0
		}
		if text[end] == brackets[1] {
			return strings.ReplaceAll(text[:end+1], " ", ""), end + 1
		}
		if text[end] != ',' {
			return "", 0
		}
		at = len(text) - len(strings.TrimLeft(text[end+1:], " "))
	}
}

// mathematicaFunctions are those whose calls, such as Sqrt[2], would pass for
// names with an index.
var mathematicaFunctions = strings.Fields(`Sqrt CubeRoot Surd Exp Log Log2 Log10 Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh
	ArcSin ArcCos ArcTan Abs Rational Complex Plus Times Power Binomial Factorial DirectedInfinity`)

// Reserved reports whether other programs write name for a value that is not
// a number, or for a function. Read as a variable it would change the answer.
func Reserved(name string) bool {
	if len(name) < 3 || isDigit(name[len(name)-1]) {
		return name == "NA"
	}
	if head, _, indexed := strings.Cut(name, "["); indexed {
		return slices.Contains(mathematicaFunctions, head)
	}
	if len(name) > len("ComplexInfinity") {
		return false
	}
	switch strings.ToLower(name) {
	case "nan", "inf", "infinity", "complexinfinity", "indeterminate", "none", "null", "nil", "missing", "nothing",
		"true", "false", "wahr", "falsch", "vrai", "faux", "verdadero", "falso",
		"undefined", "inv", "sqrt", "exp", "log", "sin", "cos", "tan":
		return true
	}
	return false
}

// IsName reports whether text parses as a variable with exactly that name.
func IsName(text string) bool {
	name, end := scanName(text, 0)
	return end > 0 && end == len(text) && name == text && !Reserved(name)
}

// RunTogether reports whether name is spelled from two or more one-letter
// variables, as xy is when x and y are in use. Its writer may have meant their
// product.
func RunTogether(name string, inUse func(name string) bool) bool {
	if utf8.RuneCountInString(name) < 2 {
		return false
	}
	for _, r := range name {
		if !isLetter(r) || !inUse(string(r)) {
			return false
		}
	}
	return true
}
