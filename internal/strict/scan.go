package strict

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
)

// A Document is a text that is known to have the syntax of JSON, so that
// reading it need not check that again.
type Document struct{ data []byte }

// Parse checks the syntax of data, after a byte order mark if it has one.
func Parse(data []byte) (Document, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if json.Valid(data) {
		return Document{data}, nil
	}
	err := json.Unmarshal(data, new(struct{}))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		err = fmt.Errorf("not JSON at byte %d: %w", syntax.Offset, err)
	}
	return Document{}, err
}

// Len returns the length of the text in bytes.
func (d Document) Len() int { return len(d.data) }

// A scanner walks over a Document.
type scanner struct {
	data []byte
	at   int
}

// isFiller reports whether a byte only separates values.
func isFiller(b byte) bool { return b <= ' ' || b == ',' || b == ':' }

// peek moves to the next value or closing bracket, and returns its first byte.
func (s *scanner) peek() byte {
	for isFiller(s.data[s.at]) {
		s.at++
	}
	return s.data[s.at]
}

// more reports whether a list or an object goes on, and otherwise passes its end.
func (s *scanner) more() bool {
	if b := s.peek(); b != ']' && b != '}' {
		return true
	}
	s.at++
	return false
}

// token returns the next string with its quotes, number, word or bracket.
func (s *scanner) token() []byte {
	first := s.peek()
	start := s.at
	s.at++
	switch first {
	case '[', ']', '{', '}':
	case '"':
		for ; s.data[s.at] != '"'; s.at++ {
			if s.data[s.at] == '\\' {
				s.at++
			}
		}
		s.at++
	default:
		for s.at < len(s.data) && !isFiller(s.data[s.at]) && s.data[s.at] != ']' && s.data[s.at] != '}' {
			s.at++
		}
	}
	return s.data[start:s.at]
}

// text returns the next value, which must be a string.
func (s *scanner) text() (string, error) {
	token := s.token()
	return unquote(token[1 : len(token)-1])
}

// skip returns the whole of the next value.
func (s *scanner) skip() []byte {
	s.peek()
	start := s.at
	for open := 0; ; {
		switch s.token()[0] {
		case '[', '{':
			open++
		case ']', '}':
			open--
		}
		if open == 0 {
			return s.data[start:s.at]
		}
	}
}
