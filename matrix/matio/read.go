package matio

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

// Options adjusts reading. Nil and zero fields mean the defaults.
type Options struct {
	// Entries says which numbers become variables. A reading other than
	// Constant needs Matrix Market, or a text with numbers only.
	Entries Entries
	// ImaginaryUnit is the square root of −1 that stands for i in a complex
	// file, as the field's Parse method reads it: "5" will do in GF(13). It is
	// not needed for a [field.Extension] whose generator is such a root, nor
	// unless Entries is Constant.
	ImaginaryUnit string
	// Note, if not nil, is told of each choice that a person may want to check,
	// such as a first line that was skipped as a title.
	Note func(text string)
}

func (o *Options) note(format string, args ...any) {
	if o.Note != nil {
		o.Note(fmt.Sprintf(format, args...))
	}
}

// Read reads one matrix over f from the whole of r: as Matrix Market if it
// begins with that banner, and otherwise as text. The encoding may be UTF-8 or
// UTF-16. A fault at a known place is a [*ParseError].
//
// For n entries it takes O(n) memory and O(n log n) time. It stops as soon as
// r returns an error, which is the way to cancel it.
func Read[E any](r io.Reader, f field.Field[E], opts *Options) (*matrix.Space[E], error) {
	if opts == nil {
		opts = &Options{}
	}
	a, err := read(r, f, opts)
	if err != nil {
		return nil, public(err)
	}
	return a, nil
}

// Parse is [Read] for a string, with the default options.
func Parse[E any](text string, f field.Field[E]) (*matrix.Space[E], error) {
	return Read(strings.NewReader(text), f, nil)
}

// banner matches the start of a Matrix Market file. Blank lines and comments
// may come first.
var banner = regexp.MustCompile(`(?i)^(?:[\s\pZ\x{feff}]*[%#].*\n)*?[\s\pZ\x{feff}]*%+[ \t]*Matrix(?:Market[\s\pZ]+| Market\s+)(?:matrix|vector)\b|^\s*%%MatrixMarket`)

func read[E any](r io.Reader, f field.Field[E], opts *Options) (*matrix.Space[E], error) {
	if f == nil {
		return nil, cause(matrix.ErrField, "the field is nil")
	}
	if err := opts.Entries.check(); err != nil {
		return nil, err
	}
	decoded, err := table.Decode(r)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReader(decoded)
	head, err := buffered.Peek(buffered.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if found := banner.Find(head); found != nil {
		n, err := readMarket(buffered, strings.Count(string(found), "\n"), f.String(), budgetFor(r, f, opts), opts)
		if err != nil {
			return nil, err
		}
		return interpret(n, f, opts)
	}
	t, err := table.Read(buffered, table.SizeOf(r))
	if err != nil {
		return nil, err
	}
	if err := budgetFor(r, f, opts).forText(t); err != nil {
		return nil, err
	}
	a, err := readText(t, f, opts)
	for _, note := range t.Notes {
		opts.note("%s", note)
	}
	return a, err
}
