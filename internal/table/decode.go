package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// ErrBinary marks input that is not text.
var ErrBinary = error(&expr.Error{Kind: fault.ErrSyntax, Reason: "the input is not text"})

// Decode returns the text of r as UTF-8, with no byte-order mark and with
// "\n" between lines. It recognises UTF-16 and UTF-32 by their mark, and
// UTF-16 also by its zero bytes. Other bytes pass unchanged, so a comment may
// be in any code page.
func Decode(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(64)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for _, packed := range []struct{ magic, advice string }{
		{"\x1f\x8b", "it is compressed with gzip, so unpack it first"},
		{"PK\x03\x04", "it is a zip archive or a spreadsheet, so unpack it or save it as CSV"},
		{"MATLAB 5.0 MAT", "it is a MAT-file, so save it as CSV or Matrix Market"},
	} {
		if bytes.HasPrefix(head, []byte(packed.magic)) {
			return nil, fmt.Errorf("%w: %s", ErrBinary, packed.advice)
		}
	}
	if wide := wideEncoding(head); wide != nil {
		return &lineEnds{source: transform.NewReader(buffered, wide.NewDecoder())}, nil
	}
	if mark := []byte("\ufeff"); bytes.HasPrefix(head, mark) {
		if _, err := buffered.Discard(len(mark)); err != nil {
			return nil, err
		}
	}
	return &lineEnds{source: buffered}, nil
}

func wideEncoding(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[0] == 0 && zeros[1] > len(head)/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[1] == 0 && zeros[0] > len(head)/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// lineEnds turns "\r\n" and "\r" into "\n", and refuses a zero byte.
type lineEnds struct {
	source  io.Reader
	afterCR bool
}

func (l *lineEnds) Read(p []byte) (int, error) {
	n, err := l.source.Read(p)
	if bytes.IndexByte(p[:n], 0) >= 0 {
		return 0, fmt.Errorf("%w: it has a zero byte", ErrBinary)
	}
	if !l.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, err
	}
	kept := p[:0]
	for _, c := range p[:n] {
		if c == '\r' {
			kept = append(kept, '\n')
		} else if c != '\n' || !l.afterCR {
			kept = append(kept, c)
		}
		l.afterCR = c == '\r'
	}
	return len(kept), err
}
