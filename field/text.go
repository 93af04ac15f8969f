package field

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// variables names the generators of a tower of fields, from the bottom up.
const variables = "tuvwrs"

// formatPolynomial writes a polynomial over base, high degree first. It assumes
// nothing about the text of a coefficient, not even that "0" is zero.
func formatPolynomial[E any](base Field[E], coefficients []E, variable byte) string {
	var text strings.Builder
	for exponent, c := range slices.Backward(coefficients) {
		if base.IsZero(c) {
			continue
		}
		word := base.Format(c)
		if magnitude, ok := strings.CutPrefix(word, "-"); ok && base.Format(base.Neg(c)) == magnitude {
			text.WriteByte('-')
			c, word = base.Neg(c), magnitude
		} else if text.Len() > 0 {
			text.WriteByte('+')
		}
		if exponent == 0 {
			text.WriteString(enclose(word, variable))
			continue
		}
		if !base.Equal(c, base.One()) {
			text.WriteString(enclose(word, variable) + "*")
		}
		text.WriteByte(variable)
		if exponent > 1 {
			text.WriteString("^" + strconv.Itoa(exponent))
		}
	}
	if text.Len() == 0 {
		return enclose(base.Format(base.Zero()), variable)
	}
	return text.String()
}

// enclose protects the text of a coefficient from being read as part of the
// polynomial around it: by brackets, or by quotes if brackets would not pair up.
func enclose(word string, variable byte) string {
	plain, depth := word != "", 0
	for _, c := range []byte(word) {
		plain = plain && c != variable && ('0' <= c && c <= '9' || 'a' <= c && c <= 'z' || strings.IndexByte("/*^.", c) >= 0)
		switch c {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth < 0 || c == '"' {
			return strconv.Quote(word)
		}
	}
	switch {
	case plain:
		return word
	case depth == 0:
		return "(" + word + ")"
	}
	return strconv.Quote(word)
}

// parsePolynomial reads what formatPolynomial writes, and hands each term to
// add. Terms may come in any order, with spaces and without the "*".
func parsePolynomial[E any](base Field[E], text string, variable byte, add func(coefficient E, exponent uint64) error) error {
	for rest := strings.TrimSpace(text); ; {
		negative := strings.HasPrefix(rest, "-")
		if negative || strings.HasPrefix(rest, "+") {
			rest = rest[1:]
		}
		length, ok := termLength(rest)
		if !ok {
			return syntaxError(text, "has an unmatched bracket or quote")
		}
		term := strings.TrimSpace(rest[:length])
		if term == "" {
			return syntaxError(text, "has an empty term")
		}
		coefficient, exponent, err := parseTerm(base, term, variable)
		if err != nil {
			return fmt.Errorf("%w, in the polynomial %s in %c", err, quote(text), variable)
		}
		if negative {
			coefficient = base.Neg(coefficient)
		}
		if err := add(coefficient, exponent); err != nil {
			return err
		}
		if rest = rest[length:]; rest == "" {
			return nil
		}
	}
}

// termLength returns how much of text comes before a sign outside brackets and
// quotes, and whether those pair up.
func termLength(text string) (int, bool) {
	depth := 0
	for i := 0; i < len(text) && depth >= 0; i++ {
		switch text[i] {
		case '(':
			depth++
		case ')':
			depth--
		case '"':
			quoted, err := strconv.QuotedPrefix(text[i:])
			if err != nil {
				return 0, false
			}
			i += len(quoted) - 1
		case '+', '-':
			if depth == 0 {
				return i, true
			}
		}
	}
	return len(text), depth == 0
}

// parseTerm reads a coefficient, a power of the variable, or their product.
func parseTerm[E any](base Field[E], term string, variable byte) (coefficient E, exponent uint64, err error) {
	word := term
	if i := strings.LastIndexByte(term, variable); i >= 0 && !strings.ContainsAny(term[i:], `)"`) {
		exponent = 1
		if power := strings.TrimSpace(term[i+1:]); power != "" {
			digits, ok := strings.CutPrefix(power, "^")
			if exponent, err = strconv.ParseUint(strings.TrimSpace(digits), 10, 64); err != nil || !ok {
				return coefficient, 0, syntaxError(term[i:], "is not a power with an exponent in [0, 2^64)")
			}
		}
		if i == 0 {
			return base.One(), exponent, nil
		}
		word = strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(term[:i]), "*"))
	}
	if strings.HasPrefix(word, "(") && strings.HasSuffix(word, ")") {
		word = word[1 : len(word)-1]
	} else if unquoted, err := strconv.Unquote(word); err == nil && word[0] == '"' {
		word = unquoted
	}
	coefficient, err = base.Parse(word)
	return coefficient, exponent, elementError(err)
}

// elementError makes an error from a user's field match one of this package.
func elementError(err error) error {
	if err == nil || errors.Is(err, ErrElement) || errors.Is(err, ErrTooLarge) {
		return err
	}
	return fmt.Errorf("%w: %w", ErrElement, err)
}
