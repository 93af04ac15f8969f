package strict

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Unmarshal reads a document into the zero value that target points to. It takes
// memory in proportion to the text, apart from what the converters take. A [Raw]
// shares the memory of the document.
func (r Rules) Unmarshal(d Document, target any) error {
	in := reader{scanner: scanner{data: d.data}, rules: &r}
	return in.value(reflect.ValueOf(target).Elem(), false)
}

type reader struct {
	scanner
	rules *Rules
	depth int
}

// A mismatch is a value of the wrong type.
type mismatch struct {
	found string
	key   string // empty until the object around it is known
	want  reflect.Type
}

func (m *mismatch) Error() string {
	name := m.key
	if name == "" {
		name = "a value"
	}
	want := m.want.Kind().String()
	switch m.want.Kind() {
	case reflect.Struct, reflect.Map:
		want = "object"
	case reflect.Slice, reflect.Array:
		want = "list"
	case reflect.Int64, reflect.Uint64:
		want += ", in a string"
	}
	return fmt.Sprintf("%s stands for %s of type %s", m.found, name, want)
}

func mismatched(token []byte, v reflect.Value) error {
	found := fmt.Sprintf("%.40s", token)
	switch token[0] {
	case '"':
		found = fmt.Sprintf("%.40q", token[1:len(token)-1])
	case '[':
		found = "a list"
	case '{':
		found = "an object"
	}
	return &mismatch{found: found, want: v.Type()}
}

func (r *reader) value(v reflect.Value, elements bool) error {
	if r.peek() == 'n' {
		return errors.New("null is not allowed")
	}
	c := r.rules.converter(v.Type(), elements)
	if c == nil {
		return r.plain(v, elements)
	}
	form := reflect.New(c.form).Elem()
	if err := r.plain(form, false); err != nil {
		return err
	}
	restored, err := c.restore(form)
	if err == nil {
		v.Set(restored)
	}
	return err
}

func (r *reader) plain(v reflect.Value, elements bool) error {
	switch v.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Struct, reflect.Map:
		return r.composite(v, elements)
	case reflect.String:
		if r.peek() != '"' {
			return mismatched(r.token(), v)
		}
		text, err := r.text()
		v.SetString(text)
		return err
	}
	if token := r.token(); !setScalar(v, string(token)) {
		return mismatched(token, v)
	}
	return nil
}

// setScalar reads a number or a truth value, and reports whether the token is
// one that v holds. An integer has only one spelling.
func setScalar(v reflect.Value, token string) bool {
	bare := strings.Trim(token, `"`)
	quoted := bare != token
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		v.SetBool(token == "true")
		return token == "true" || token == "false"
	case kind == reflect.Float64:
		x, err := strconv.ParseFloat(bare, 64)
		v.SetFloat(x)
		return err == nil && (!quoted || bare == "+Inf" || bare == "-Inf" || bare == "NaN")
	case v.CanInt():
		n, err := strconv.ParseInt(bare, 10, 64)
		v.SetInt(n)
		return err == nil && quoted == (kind == reflect.Int64) && strconv.FormatInt(v.Int(), 10) == bare
	case v.CanUint():
		n, err := strconv.ParseUint(bare, 10, 64)
		v.SetUint(n)
		return err == nil && quoted == (kind == reflect.Uint64) && strconv.FormatUint(v.Uint(), 10) == bare
	}
	return false
}

func (r *reader) composite(v reflect.Value, elements bool) error {
	if r.depth++; r.depth > maxDepth {
		return errDeep
	}
	defer func() { r.depth-- }()
	kind := v.Kind()
	switch {
	case v.Type() == reflect.TypeFor[Raw]():
		v.SetBytes(r.skip())
		return nil
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return r.value(v.Elem(), elements)
	}
	token := r.token()
	switch {
	case token[0] == '[' && kind == reflect.Slice:
		return r.list(v, elements)
	case token[0] == '[' && kind == reflect.Array:
		return r.array(v, elements)
	case token[0] == '{' && kind == reflect.Struct:
		return r.object(v)
	case token[0] == '{' && kind == reflect.Map && v.Type().Key().Kind() == reflect.String:
		return r.dictionary(v, elements)
	}
	return mismatched(token, v)
}

func (r *reader) list(v reflect.Value, elements bool) error {
	v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	for i := 0; r.more(); i++ {
		v.Grow(1)
		v.SetLen(i + 1)
		if err := r.value(v.Index(i), elements); err != nil {
			return fmt.Errorf("item %d: %w", i, err)
		}
	}
	return nil
}

func (r *reader) array(v reflect.Value, elements bool) error {
	items := reflect.New(reflect.SliceOf(v.Type().Elem())).Elem()
	if err := r.list(items, elements); err != nil {
		return err
	}
	if items.Len() != v.Len() {
		return fmt.Errorf("the list has %d items, and needs %d", items.Len(), v.Len())
	}
	reflect.Copy(v, items)
	return nil
}

func (r *reader) object(v reflect.Value) error {
	members, err := membersOf(v.Type())
	if err != nil {
		return err
	}
	seen := make([]bool, len(members))
	for r.more() {
		key, err := r.text()
		if err != nil {
			return err
		}
		k := slices.IndexFunc(members, func(m member) bool { return strings.EqualFold(m.key, key) })
		switch {
		case k < 0 && r.rules.SkipUnknown:
			r.skip()
			continue
		case k < 0:
			return fmt.Errorf("unknown field %.40q", key)
		case key != members[k].key:
			return fmt.Errorf("the key %q is %q in another case", key, members[k].key)
		case seen[k]:
			return fmt.Errorf("the key %q is repeated", key)
		}
		seen[k] = true
		if err := r.value(v.FieldByIndex(members[k].index), members[k].elements); err != nil {
			return underKey(key, err)
		}
	}
	for k, m := range members {
		if !seen[k] && !m.optional && !m.nilable {
			return fmt.Errorf("the key %q is missing", m.key)
		}
	}
	return nil
}

// underKey names the place of an error in the value of a key.
func underKey(key string, err error) error {
	if m, ok := err.(*mismatch); ok && m.key == "" { //nolint:errorlint // a wrapped one lies deeper
		m.key = key
		return m
	}
	return fmt.Errorf("%s: %w", key, err)
}

func (r *reader) dictionary(v reflect.Value, elements bool) error {
	v.Set(reflect.MakeMap(v.Type()))
	for r.more() {
		text, err := r.text()
		if err != nil {
			return err
		}
		key := reflect.ValueOf(text).Convert(v.Type().Key())
		if v.MapIndex(key).IsValid() {
			return fmt.Errorf("the key %.40q is repeated", text)
		}
		item := reflect.New(v.Type().Elem()).Elem()
		if err := r.value(item, elements); err != nil {
			return fmt.Errorf("%.40q: %w", text, err)
		}
		v.SetMapIndex(key, item)
	}
	return nil
}
