// Package codec saves and loads results, in the one encoding that
// docs/certificates.md describes. A package wires a result to it like this:
//
//	var resultFormat = codec.Format{Package: "wong", Name: "edmonds.wong", Version: 1}
//
//	func Save[E any](w io.Writer, result *Result[E]) error {
//		return resultFormat.Save(w, result, codec.Own[E](result))
//	}
//
//	func Load[E any](r io.Reader, f field.Field[E]) (*Result[E], error) {
//		return codec.Load[Result[E]](resultFormat, r, codec.Over(f))
//	}
//
// The keys are the names of the result's fields, by the rules of package strict.
// A field that holds elements needs the tag `stored:"elements"`. A field that is
// added after a release needs `stored:"optional"`, unless it can be nil, so that
// older files still load; raise the Version with it.
package codec

import (
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/stored"
	"github.com/edmonds/edmonds/internal/strict"
	"github.com/edmonds/edmonds/internal/work"
)

// Format names a kind of stored result.
type Format struct {
	// Package starts each error.
	Package string
	// Name is the value of the key "format".
	Name string
	// Version is what Save writes. Load reads it and all before it.
	Version int
}

// file is the object around a result.
type file struct {
	strict.Header
	Field  string `stored:"optional"`
	Result strict.Raw
}

// A Part teaches one call of Save or Load about more types: see [Over], [Own] and [Embed].
type Part func(*session) error

// A session is the state of one call of Save or Load.
type session struct {
	rules strict.Rules
	// field is the field.Field of the result, or nil if it has none.
	field fmt.Stringer
	// spare is how many more coordinates the subspaces and spaces may claim.
	spare int64
}

// A subspace takes memory for each coordinate, though its text may be short. So
// all those of a file may have this many, and some more for each byte of the result.
const (
	freeCoordinates    = 2 * stored.MaxOrder
	coordinatesPerByte = 16
)

var errClaims = fmt.Errorf("%w: the subspaces have more than %d coordinates in all, and %d for each byte of the text",
	fault.ErrTooLarge, freeCoordinates, coordinatesPerByte)

func newSession(parts []Part) (*session, error) {
	s := &session{rules: strict.Rules{Converters: []*strict.Converter{integers, rationals}}}
	for _, part := range parts {
		if err := part(s); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *session) fieldName() string {
	if s.field == nil {
		return ""
	}
	return s.field.String()
}

// Save writes a pointer to a result as one line of JSON. It writes nothing that
// Load would refuse. The error matches ErrCertificate for a result that is nil or
// incomplete, and ErrField or ErrTooLarge for one with such a part.
func (f Format) Save(w io.Writer, result any, parts ...Part) error {
	data, err := f.marshal(result, parts)
	if err != nil {
		return f.failure(err, fault.ErrCertificate, fault.ErrField)
	}
	if _, err := w.Write(append(data, '\n')); err != nil {
		return fmt.Errorf("%s: writing the certificate: %w", f.Package, err)
	}
	return nil
}

func (f Format) marshal(result any, parts []Part) ([]byte, error) {
	if reflect.ValueOf(result).IsNil() {
		return nil, errors.New("the result is missing")
	}
	s, err := newSession(parts)
	if err != nil {
		return nil, err
	}
	body, err := s.rules.Marshal(result)
	if err != nil {
		return nil, err
	}
	if s.spare+allowance(body) < 0 {
		return nil, errClaims
	}
	return strict.Rules{}.Marshal(file{strict.Header{Format: f.Name, Version: f.Version}, s.fieldName(), body})
}

func allowance(body []byte) int64 { return freeCoordinates + coordinatesPerByte*int64(len(body)) }

// Load reads what [Format.Save] wrote for a *T. It checks only the form. The error
// matches ErrFormat for a damaged file, another format or a later version,
// ErrCertificate for a result over another field, ErrField for a nil field, and
// ErrTooLarge for a file that claims too much.
func Load[T any](f Format, r io.Reader, parts ...Part) (*T, error) {
	result := new(T)
	if err := f.load(r, result, parts); err != nil {
		return nil, err
	}
	return result, nil
}

func (f Format) load(r io.Reader, result any, parts []Part) (err error) {
	defer work.Catch(f.Package, &err)
	s, err := newSession(parts)
	if err != nil {
		return fmt.Errorf("%s: %w", f.Package, err)
	}
	data, err := io.ReadAll(r)
	if err != nil {
		return fmt.Errorf("%s: reading the certificate: %w", f.Package, err)
	}
	if err := f.unmarshal(s, data, result); err != nil {
		return f.failure(err, fault.ErrFormat, fault.ErrCertificate)
	}
	return nil
}

func (f Format) unmarshal(s *session, data []byte, result any) error {
	document, _, err := strict.Open(data, f.Name, f.Version)
	if err != nil {
		return err
	}
	var outer file
	if err := (strict.Rules{}).Unmarshal(document, &outer); err != nil {
		return err
	}
	switch want := s.fieldName(); {
	case outer.Result == nil:
		return errors.New(`the key "result" is missing`)
	case outer.Field == "" && want != "":
		return errors.New(`the key "field" is missing`)
	case outer.Field != "" && want == "":
		return errors.New(`unknown field "field"`)
	case outer.Field != want:
		return fmt.Errorf("%w: it is over %.80q, and the matrix is over %q", fault.ErrCertificate, outer.Field, want)
	}
	s.spare = allowance(outer.Result)
	if document, err = strict.Parse(outer.Result); err != nil {
		return err
	}
	return s.rules.Unmarshal(document, result)
}

// failure gives an error the usual kind, unless it has that, the other or ErrTooLarge.
func (f Format) failure(err, usual, other error) error {
	if errors.Is(err, usual) || errors.Is(err, other) || errors.Is(err, fault.ErrTooLarge) {
		return fmt.Errorf("%s: %w", f.Package, err)
	}
	return fmt.Errorf("%s: %w: %w", f.Package, usual, err)
}
