package matrix

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/stored"
	"github.com/edmonds/edmonds/internal/strict"
)

// In JSON a value is its stored form after the name of its field.
type (
	jsonField struct{ Field string }
	jsonDense struct {
		jsonField
		stored.Dense
	}
	jsonSubspace struct {
		jsonField
		stored.Subspace
	}
	jsonSpace struct {
		jsonField
		stored.Space
	}
)

// MarshalJSON writes the name of the field, the shape, and the texts of the
// entries row by row. The zero value is {}. To store a whole result, prefer the
// Save function of its package, which adds a format version.
func (a Dense[E]) MarshalJSON() ([]byte, error) {
	if a.Field() == nil {
		return []byte("{}"), nil
	}
	e, m := a.parts()
	form, err := stored.FromMat(e.Field, m)
	return marshal(jsonDense{jsonField{e.String()}, form}, err)
}

// UnmarshalJSON reads what MarshalJSON writes. It knows Q, GF(p) and GF(p^k) by
// their names. For any other field, a must already be a matrix over it, of any
// shape, or the error matches [ErrField].
func (a *Dense[E]) UnmarshalJSON(data []byte) error {
	var form jsonDense
	return unmarshal(data, &form, func() error {
		f, err := fieldNamed(form.Field, a.Field())
		if err != nil {
			return err
		}
		m, err := stored.ToMat(f, form.Dense)
		if err == nil {
			*a = *wrapDense(kernel.New(f, nil), m)
		}
		return err
	})
}

// MarshalJSON writes the name of the field, the length of the vectors, and the
// nonzeros of the canonical basis. The zero value is {}.
func (u Subspace[E]) MarshalJSON() ([]byte, error) {
	if u.Field() == nil {
		return []byte("{}"), nil
	}
	e, s := u.parts()
	form, err := stored.FromSubspace(e, s)
	return marshal(jsonSubspace{jsonField{e.String()}, form}, err)
}

// UnmarshalJSON reads what MarshalJSON writes, over the fields of [Dense.UnmarshalJSON].
func (u *Subspace[E]) UnmarshalJSON(data []byte) error {
	var form jsonSubspace
	return unmarshal(data, &form, func() error {
		f, err := fieldNamed(form.Field, u.Field())
		if err != nil {
			return err
		}
		e := kernel.New(f, nil)
		s, err := stored.ToSubspace(e, form.Subspace)
		if err == nil {
			*u = *wrapSubspace(e, s)
		}
		return err
	})
}

// MarshalJSON writes the name of the field, the shape, the variables and the
// terms. The zero value is {}.
func (a Space[E]) MarshalJSON() ([]byte, error) {
	f := a.Field()
	if f == nil {
		return []byte("{}"), nil
	}
	form := stored.Space{Vars: a.Vars(), Terms: []stored.Term{}}
	form.Rows, form.Cols = a.Dims()
	for term := range a.Terms() {
		text, err := stored.Text(f, term.Coef)
		if err != nil {
			return marshal(nil, err)
		}
		form.Terms = append(form.Terms, stored.Term{Var: term.Var, Row: term.Row, Col: term.Col, Value: text})
	}
	form.Settle(a.Name)
	return marshal(jsonSpace{jsonField{f.String()}, form}, nil)
}

// UnmarshalJSON reads what MarshalJSON writes, over the fields of [Dense.UnmarshalJSON].
func (a *Space[E]) UnmarshalJSON(data []byte) error {
	var form jsonSpace
	return unmarshal(data, &form, func() error {
		f, err := fieldNamed(form.Field, a.Field())
		if err != nil {
			return err
		}
		if err := form.Check(); err != nil {
			return err
		}
		terms := make([]Term[E], len(form.Terms))
		for k, term := range form.Terms {
			terms[k] = Term[E]{Var: term.Var, Row: term.Row, Col: term.Col}
			if terms[k].Coef, err = stored.Element(f, term.Value); err != nil {
				return fmt.Errorf("term %d: %w", k, err)
			}
		}
		space, err := NewSparseSpace(f, form.Rows, form.Cols, form.Vars, terms)
		if err == nil && form.Names != nil {
			space, err = space.WithNames(form.Names)
		}
		if err == nil {
			*a = *space
		}
		return err
	})
}

// marshal writes a form, unless making it failed.
func marshal(form any, err error) ([]byte, error) {
	if err != nil {
		return nil, fmt.Errorf("matrix: %w", err)
	}
	return strict.Rules{}.Marshal(form)
}

// unmarshal reads a form and calls restore. null and {} leave the value as it is.
func unmarshal(data []byte, form any, restore func() error) error {
	if isEmpty(data) {
		return nil
	}
	document, err := strict.Parse(data)
	if err == nil {
		err = strict.Rules{}.Unmarshal(document, form)
	}
	if err == nil {
		err = restore()
	}
	if err != nil {
		return fmt.Errorf("matrix: reading JSON: %w", err)
	}
	return nil
}

// isEmpty reports whether data is null or an object without keys.
func isEmpty(data []byte) bool {
	var object map[string]json.RawMessage
	return !bytes.ContainsRune(data, '"') && json.Unmarshal(data, &object) == nil
}

// fieldNamed returns the field with a name: present, unless that is nil, or one of ours.
func fieldNamed[E any](name string, present field.Field[E]) (field.Field[E], error) {
	if present != nil && present.String() == name {
		return present, nil
	}
	if f, ok := stored.FieldNamed(name).(field.Field[E]); ok {
		return f, nil
	}
	return nil, fmt.Errorf("%w: %.80q cannot be made from its name for this type of element; "+
		"read into a value over that field, or use Save and Load", fault.ErrField, name)
}
