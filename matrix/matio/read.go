package matio

import (
	"fmt"
	"io"
	"math/big"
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
	//
	// Some guesses are made only if there is a Note to tell of them, and are
	// errors otherwise: that values in a pattern file are to be ignored, and that
	// a first row and column of numbers are labels.
	Note func(text string)

	// Fractions replaces each decimal by the simplest fraction within the printed
	// precision, so that 0.33333333 is 1/3. A decimal stays as it is if that
	// fraction is no simpler than chance would give.
	Fractions bool
	// BitPatterns reads an integer of GF(p^k) as the polynomial with its digits,
	// not as n·1. In GF(2^8) and GF(2^16) that is modulo 0x11d and 0x1100b, as
	// erasure codes write it, and the elements are carried into the field by an
	// isomorphism. A comment such as "#edmonds:modulus 0x11b" states another
	// modulus. In any other field, n is the field's Element(n).
	BitPatterns bool
	// BitRows reads each digit of a text as an entry, so that 0110 is a row.
	BitRows bool
	// EdgeList reads a text whose lines are two vertices, and perhaps a weight,
	// as the adjacency matrix of an undirected graph. With [Skew] it is the Tutte
	// matrix. Labels is told the vertices, which are in the order of their names.
	EdgeList bool
	// Labels, if not nil, is told the labels of a table's rows and columns, if
	// it has any. One of the lists may be nil.
	Labels func(rows, cols []string)
}

func (o *Options) note(format string, args ...any) {
	if o.Note != nil {
		o.Note(fmt.Sprintf(format, args...))
	}
}

// Read reads one matrix over f from the whole of r. It tells Matrix Market, SMS,
// alist, Rutherford–Boeing and Harwell–Boeing by their first lines, and takes
// anything else for text. The encoding may be UTF-8 or UTF-16, and the file may
// be packed with gzip. A fault at a known place is a [*ParseError].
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

func read[E any](r io.Reader, f field.Field[E], opts *Options) (*matrix.Space[E], error) {
	if f == nil {
		return nil, cause(matrix.ErrField, "the field is nil")
	}
	if err := opts.Entries.check(); err != nil {
		return nil, err
	}
	in, err := table.Sniff(r)
	if err != nil {
		return nil, err
	}
	if opts.EdgeList || opts.BitRows {
		// A few lines of either may look like another format by chance.
		if opts.EdgeList && opts.BitRows || in.Format == table.Market || in.Format == table.Boeing {
			return nil, cause(ErrEntries,
				"a file cannot be read as two of an edge list, rows of bits and %s", in.Format)
		}
		in.Format = table.Text
	}
	room := budgetFor(r, f, opts)
	if in.Format == table.Text && !opts.EdgeList {
		return readText(in, f, room, opts)
	}
	n, err := readNumbers(in, f.String(), room, opts)
	if err != nil {
		return nil, err
	}
	if in.Format == table.Alist && opts.Entries == Constant && f.Characteristic().Cmp(big.NewInt(2)) != 0 {
		opts.note("an alist file has the parity checks of a binary code, but was read over %s: "+
			"for the rank of the code's checks use -field 2", f)
	}
	return interpret(n, f, opts)
}

// readNumbers reads a file that holds numbers only.
func readNumbers(in *table.Input, fieldName string, b budget, opts *Options) (*numbers, error) {
	m := &fileReader{input: in, budget: b, opts: opts}
	switch in.Format {
	case table.Text:
		return m.run(m.readEdges, maxAlistLine)
	case table.SMS:
		return m.run(m.readSMS, maxLine)
	case table.Alist:
		return m.run(m.readAlist, maxAlistLine)
	case table.Boeing:
		return m.run(m.readBoeing, maxLine)
	}
	return m.run((&marketReader{m, fieldName}).read, maxLine)
}
