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
// "\n" between lines. It unpacks gzip, and recognises UTF-16 and UTF-32 by their
// mark, and UTF-16 also by its zero bytes. Other bytes pass unchanged, so a
// comment may be in any code page.
func Decode(r io.Reader) (io.Reader, error) {
	text, _, err := decode(r)
	return text, err
}

// binaryFormats are those that users bring by mistake.
var binaryFormats = []struct {
	offset        int
	magic, advice string
}{
	{0, gzipMagic, "it is compressed with gzip twice, so unpack it first"},
	{0, "PK\x03\x04", "it is a zip archive or a spreadsheet, so unpack it or save it as CSV"},
	{0, "\xfd7zXZ", "it is compressed with xz, so unpack it first"},
	{0, "\x28\xb5\x2f\xfd", "it is compressed with zstd, so unpack it first"},
	{4, "1AY&SY", "it is compressed with bzip2, so unpack it first"},
	{257, "ustar\x00", "it is a tar archive, so take the matrix out of it"},
	{257, "ustar  \x00", "it is a tar archive, so take the matrix out of it"},
	{0, "MATLAB 5.0 MAT", "it is a MAT-file, so save it as CSV or Matrix Market"},
}

// decode also returns the unpacker, if r is a gzip file.
func decode(r io.Reader) (text io.Reader, gzip *unpacker, err error) {
	buffered, head, err := peek(r)
	if err == nil && bytes.HasPrefix(head, []byte(gzipMagic)) {
		if gzip, err = unpack(buffered, BudgetOf(r)); err == nil {
			buffered, head, err = peek(gzip)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	for _, format := range binaryFormats {
		if bytes.HasPrefix(head[min(format.offset, len(head)):], []byte(format.magic)) {
			return nil, nil, fmt.Errorf("%w: %s", ErrBinary, format.advice)
		}
	}
	if wide := wideEncoding(head[:min(len(head), 64)]); wide != nil {
		return &lineEnds{source: transform.NewReader(buffered, wide.NewDecoder())}, gzip, nil
	}
	if mark := []byte("\ufeff"); bytes.HasPrefix(head, mark) {
		_, err = buffered.Discard(len(mark))
	}
	return &lineEnds{source: buffered}, gzip, err
}

// peek returns the first bytes of r, and a reader that still has them.
func peek(r io.Reader) (*bufio.Reader, []byte, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(512)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return buffered, head, err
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
