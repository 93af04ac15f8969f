package quiver

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/strict"
	"github.com/edmonds/edmonds/matrix"
)

const (
	textFormat  = "edmonds.quiver.representation"
	textVersion = 1
)

// A text is a representation as JSON holds it.
type text struct {
	strict.Header
	Field  string `stored:"optional"`
	P      strict.Raw
	Dims   []int
	Arrows []textArrow
}

type textArrow struct {
	From, To *int
	Map      [][]strict.Raw
}

// Read reads a representation over f from one JSON object such as
//
//	{"field": "Q", "dims": [2, 1], "arrows": [{"from": 0, "to": 1, "map": [[1, "2/3"]]}]}
//
// A map is a list of rows. An entry is a number, or a string that f can parse. The key
// "field" may be left out, or be replaced by the characteristic "p". Other keys are
// ignored, so a file may hold its weights too.
//
// Text that is not of this form is an error that matches [ErrSyntax], and a stated field
// other than f matches [matrix.ErrField]. The other errors are those of [New].
func Read[E any](r io.Reader, f field.Field[E]) (*Representation[E], error) {
	if f == nil {
		return nil, errNoField
	}
	t, err := readText(r)
	switch {
	case err != nil:
		return nil, err
	case t.Field != "" && !names(t.Field, f):
		return nil, failure(matrix.ErrField, "the text is over %s, and was read over %v", t.Field, f)
	case t.P != nil && entryText(t.P) != f.Characteristic().String():
		return nil, failure(matrix.ErrField, "the text has characteristic %.40s, and was read over %v", t.P, f)
	}
	arrows := make([]Arrow[E], len(t.Arrows))
	for k, arrow := range t.Arrows {
		from, to := *arrow.From, *arrow.To
		var entries []E
		for i, row := range arrow.Map {
			for j, entry := range row {
				value, err := f.Parse(entryText(entry))
				if err != nil {
					return nil, fmt.Errorf("quiver: %w: %s, row %d, column %d: %w",
						ErrSyntax, arrowName(k, from, to), i, j, err)
				}
				entries = append(entries, value)
			}
		}
		arrows[k] = Arrow[E]{from, to, matrix.NewDense(f, t.Dims[to], t.Dims[from], entries)}
	}
	return New(f, t.Dims, arrows)
}

// names reports whether a text names a field, as the field itself does or as people do: QQ, F_2.
func names(text string, f fmt.Stringer) bool {
	name, err := field.ParseName(text)
	return text == f.String() || err == nil && name.String() == f.String()
}

// readText reads a text, and checks all but its field and its entries.
func readText(r io.Reader) (*text, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, fmt.Errorf("quiver: %w", err)
	}
	if bytes.IndexByte(data[:min(4, len(data))], 0) >= 0 {
		return nil, failure(ErrSyntax, "the text looks like UTF-16 or binary, so save it as UTF-8")
	}
	t := new(text)
	document, err := strict.Parse(data)
	if err == nil {
		err = strict.Rules{SkipUnknown: true}.Unmarshal(document, t)
	}
	if err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			err = fmt.Errorf("line %d: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
		}
		return nil, fmt.Errorf("quiver: %w: %w", ErrSyntax, err)
	}
	switch {
	case t.Format != "" && t.Format != textFormat:
		return nil, failure(ErrSyntax, "the format is %q, and a representation has %q", t.Format, textFormat)
	case t.Version > textVersion:
		return nil, failure(ErrSyntax, "the text has version %d, and this release reads up to %d",
			t.Version, textVersion)
	case t.Dims == nil || t.Arrows == nil:
		return nil, failure(ErrSyntax, `a representation needs the lists "dims" and "arrows"`)
	}
	if err := checkDims(t.Dims); err != nil {
		return nil, err
	}
	for k, arrow := range t.Arrows {
		if arrow.From == nil || arrow.To == nil || arrow.Map == nil {
			return nil, failure(ErrSyntax, `arrow %d needs "from", "to" and "map"`, k)
		}
		if err := checkEnds(k, *arrow.From, *arrow.To, len(t.Dims)); err != nil {
			return nil, err
		}
		rows, cols := t.Dims[*arrow.To], t.Dims[*arrow.From]
		ragged := slices.ContainsFunc(arrow.Map, func(row []strict.Raw) bool { return len(row) != cols })
		// A map with no entries may be written [].
		if ragged || len(arrow.Map) != rows && (cols > 0 || len(arrow.Map) > 0) {
			return nil, failure(matrix.ErrShape, "%s must have %d rows of %d entries",
				arrowName(k, *arrow.From, *arrow.To), rows, cols)
		}
	}
	return t, nil
}

// entryText returns the contents of a JSON string, and any other value as it is written.
func entryText(entry strict.Raw) string {
	contents := string(entry)
	if entry[0] == '"' {
		_ = json.Unmarshal(entry, &contents) // It has been parsed once already.
	}
	return contents
}

// Write writes r as the JSON that [Read] reads, with one arrow to a line. Integers of up
// to 15 digits are numbers, which every reader of JSON keeps exactly, and other entries
// are strings.
func Write[E any](w io.Writer, r *Representation[E]) error {
	if r.Field() == nil {
		return errNoRepresentation
	}
	out := fmt.Appendf(nil, `{"format": %q, "version": %d, "field": %s, "dims": %s, "arrows": [`,
		textFormat, textVersion, encode(r.field.String()), encode(append([]int{}, r.dims...)))
	for k, arrow := range r.arrows {
		rows := [][]json.RawMessage{}
		for i := 0; i < r.dims[arrow.To] && r.dims[arrow.From] > 0; i++ {
			rows = append(rows, make([]json.RawMessage, r.dims[arrow.From]))
			for j := range rows[i] {
				rows[i][j] = encodeEntry(r.field.Format(arrow.Map.At(i, j)))
			}
		}
		if k > 0 {
			out = append(out, ',')
		}
		out = fmt.Appendf(out, "\n"+`{"from": %d, "to": %d, "map": %s}`, arrow.From, arrow.To, encode(rows))
	}
	if _, err := w.Write(append(out, "\n]}\n"...)); err != nil {
		return fmt.Errorf("quiver: %w", err)
	}
	return nil
}

// encode returns the JSON of strings, integers and lists of them, which cannot fail.
func encode(value any) json.RawMessage {
	data, _ := json.Marshal(value)
	return data
}

func encodeEntry(entry string) json.RawMessage {
	const exactDigits = 15
	if n, ok := new(big.Int).SetString(entry, 10); ok && len(entry) <= exactDigits && n.String() == entry {
		return json.RawMessage(entry)
	}
	return encode(entry)
}
