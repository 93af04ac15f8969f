package codec

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/stored"
	"github.com/edmonds/edmonds/internal/strict"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Over says that the result is over f. The file then names f, and may hold its
// elements, and a *matrix.Dense or *matrix.Subspace over it.
func Over[E any](f field.Field[E]) Part {
	return func(s *session) error {
		if f == nil {
			return fmt.Errorf("%w: the field is nil", fault.ErrField)
		}
		c := converters[E]{s, kernel.New(f, work.Background())}
		s.field = f
		s.rules.Element = strict.Convert(c.storeElement, c.restoreElement)
		s.rules.Converters = append(s.rules.Converters,
			strict.Convert(c.storeDense, c.restoreDense),
			strict.Convert(c.storeSubspace, c.restoreSubspace))
		return nil
	}
}

// Own is [Over] for the field of the first matrix, subspace or space in a result
// that is to be saved. A result that may have none needs its field from the caller.
func Own[E any](result any) Part {
	return func(s *session) error {
		var f field.Field[E]
		search(reflect.ValueOf(result), maxSearch, func(value any) bool {
			if holder, ok := value.(interface{ Field() field.Field[E] }); ok {
				f = holder.Field()
			}
			return f != nil
		})
		if f == nil {
			return errors.New("the result is incomplete")
		}
		return Over(f)(s)
	}
}

// maxSearch bounds the depth at which Own looks for a field.
const maxSearch = 12

// search offers the pointers in a value to found, until that accepts one.
func search(v reflect.Value, depth int, found func(any) bool) bool {
	if depth == 0 || !v.CanInterface() {
		return false
	}
	switch v.Kind() {
	case reflect.Pointer:
		return !v.IsNil() && (found(v.Interface()) || search(v.Elem(), depth-1, found))
	case reflect.Struct:
		for _, member := range v.Fields() {
			if search(member, depth-1, found) {
				return true
			}
		}
	case reflect.Slice, reflect.Array, reflect.Map:
		for _, item := range v.Seq2() {
			if search(item, depth-1, found) {
				return true
			}
		}
	}
	return false
}

// Embed stores each *T in a result as a whole file of its own format, which save
// writes and load reads over the field of the result.
func Embed[T, E any](save func(io.Writer, *T) error, load func(io.Reader, field.Field[E]) (*T, error)) Part {
	return func(s *session) error {
		store := func(value *T) (strict.Raw, error) {
			var text bytes.Buffer
			if err := save(&text, value); err != nil {
				return nil, err
			}
			return text.Bytes(), nil
		}
		restore := func(text strict.Raw) (*T, error) {
			f, _ := s.field.(field.Field[E])
			return load(bytes.NewReader(text), f)
		}
		s.rules.Converters = append(s.rules.Converters, strict.Convert(store, restore))
		return nil
	}
}

// converters turn the values over one field into their forms, and back.
type converters[E any] struct {
	*session
	e *kernel.Engine[E]
}

// checkField checks the field of a matrix, subspace or space that is to be saved.
func (s *session) checkField(f fmt.Stringer) error {
	if f == nil {
		return errors.New("it is uninitialised")
	}
	if f.String() != s.fieldName() {
		return fmt.Errorf("%w: it is over %v, and the result is over %v", fault.ErrField, f, s.field)
	}
	return nil
}

// claim counts the coordinates of a subspace or space, and reports whether the text so far allows them.
func (s *session) claim(sizes ...int) bool {
	for _, size := range sizes {
		s.spare -= int64(size)
	}
	return s.spare >= 0
}

func (c converters[E]) storeElement(value E) (string, error) {
	value, err := field.Reduce(c.e.Field, value)
	if err != nil {
		return "", fmt.Errorf("%w: %w", fault.ErrField, err)
	}
	return stored.Text(c.e.Field, value)
}

func (c converters[E]) restoreElement(text string) (E, error) { return stored.Element(c.e.Field, text) }

func (c converters[E]) storeDense(a *matrix.Dense[E]) (form stored.Dense, err error) {
	if err := c.checkField(a.Field()); err != nil {
		return form, err
	}
	if err := stored.CheckOrder(a.Dims()); err != nil {
		return form, err
	}
	return stored.FromMat(c.e.Field, raw.Mat(a))
}

func (c converters[E]) restoreDense(form stored.Dense) (*matrix.Dense[E], error) {
	m, err := stored.ToMat(c.e.Field, form)
	if err != nil {
		return nil, err
	}
	return raw.WrapMat(c.e, m), nil
}

func (c converters[E]) storeSubspace(u *matrix.Subspace[E]) (form stored.Subspace, err error) {
	if err := c.checkField(u.Field()); err != nil {
		return form, err
	}
	if err := stored.CheckOrder(u.Ambient()); err != nil {
		return form, err
	}
	c.claim(u.Ambient()) // Save judges the total, once it knows the length of the text
	return stored.FromSubspace(c.e, raw.Subspace(u))
}

func (c converters[E]) restoreSubspace(form stored.Subspace) (*matrix.Subspace[E], error) {
	if err := stored.CheckOrder(form.Ambient); err != nil {
		return nil, err
	}
	if !c.claim(form.Ambient) {
		return nil, errClaims
	}
	s, err := stored.ToSubspace(c.e, form)
	if err != nil {
		return nil, err
	}
	return raw.WrapSubspace(c.e, s), nil
}

// Spaces lets a result hold a *matrix.Space, as its JSON. It must follow [Over] or [Own].
func Spaces[E any]() Part {
	return func(s *session) error {
		store := func(a *matrix.Space[E]) (strict.Raw, error) {
			if err := s.checkField(a.Field()); err != nil {
				return nil, err
			}
			rows, cols := a.Dims()
			if err := stored.CheckOrder(rows, cols, a.Vars()); err != nil {
				return nil, err
			}
			s.claim(rows, cols)
			return a.MarshalJSON()
		}
		restore := func(text strict.Raw) (*matrix.Space[E], error) {
			blank, err := matrix.NewSparseSpace[E](s.field.(field.Field[E]), 0, 0, 0, nil)
			if err != nil {
				return nil, err
			}
			if err := s.admitSpace(text); err != nil {
				return nil, err
			}
			return blank, blank.UnmarshalJSON(text)
		}
		s.rules.Converters = append(s.rules.Converters, strict.Convert(store, restore))
		return nil
	}
}

// admitSpace checks the field and the shape in the JSON of a space, before the space takes memory.
func (s *session) admitSpace(text strict.Raw) error {
	document, err := strict.Parse(text)
	if err != nil {
		return err
	}
	var head struct {
		Field      string
		Rows, Cols int
	}
	if err := (strict.Rules{SkipUnknown: true}).Unmarshal(document, &head); err != nil {
		return err
	}
	if head.Field != s.fieldName() {
		return fmt.Errorf("it is over %.80q, and the result is over %v", head.Field, s.field)
	}
	if err := stored.CheckOrder(head.Rows, head.Cols); err != nil {
		return err
	}
	if !s.claim(head.Rows, head.Cols) {
		return errClaims
	}
	return nil
}
