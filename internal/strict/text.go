package strict

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// A Go string may hold any bytes, and JSON holds only Unicode. So a byte b that
// is no part of a UTF-8 sequence is written as the lone surrogate byteEscape + b,
// which no text contains. Python calls that "surrogateescape" (PEP 383).
const byteEscape = 0xdc00

func appendString(out []byte, text string) []byte {
	out = append(out, '"')
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			out = fmt.Appendf(out, `\u%04x`, byteEscape+int(text[0]))
		case r == '"' || r == '\\':
			out = append(out, '\\', text[0])
		case r < ' ':
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = append(out, text[:size]...)
		}
		text = text[size:]
	}
	return append(out, '"')
}

// unquote returns the string that a valid JSON literal, without its quotes, stands for.
func unquote(literal []byte) (string, error) {
	if !utf8.Valid(literal) {
		return "", errors.New("a string is not UTF-8")
	}
	if bytes.IndexByte(literal, '\\') < 0 {
		return string(literal), nil
	}
	var text []byte
	characters := 0
	for ; len(literal) > 0; characters++ {
		r, size := nextRune(literal)
		literal = literal[size:]
		switch {
		case r >= byteEscape+0x80 && r <= byteEscape+0xff:
			text = append(text, byte(r-byteEscape))
		case utf16.IsSurrogate(r):
			return "", fmt.Errorf(`a string has the lone surrogate \u%04x`, r)
		default:
			text = utf8.AppendRune(text, r)
		}
	}
	// Escaped bytes that join into one character would be a second spelling of it.
	if utf8.RuneCount(text) != characters {
		return "", errors.New("a string spells a character by its bytes")
	}
	return string(text), nil
}

// nextRune reads one character, escape or pair of surrogates.
func nextRune(literal []byte) (r rune, size int) {
	if literal[0] != '\\' {
		return utf8.DecodeRune(literal)
	}
	if literal[1] != 'u' {
		return rune("\"\\/\b\f\n\r\t"[strings.IndexByte(`"\/bfnrt`, literal[1])]), 2
	}
	r = hexadecimal(literal[2:6])
	if bytes.HasPrefix(literal[6:], []byte(`\u`)) {
		if pair := utf16.DecodeRune(r, hexadecimal(literal[8:12])); pair != utf8.RuneError {
			return pair, 12
		}
	}
	return r, 6
}

func hexadecimal(digits []byte) rune {
	n, _ := strconv.ParseUint(string(digits), 16, 16) // the syntax was checked before
	return rune(n)
}
