package strict

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Marshal returns the JSON of value, on one line.
func (r Rules) Marshal(value any) ([]byte, error) {
	w := writer{rules: &r}
	err := w.value(reflect.ValueOf(value), false)
	return w.out, err
}

type writer struct {
	rules *Rules
	out   []byte
	depth int
}

func (w *writer) value(v reflect.Value, elements bool) (err error) {
	if v.Kind() == reflect.Pointer && v.IsNil() {
		return errors.New("it is nil")
	}
	if c := w.rules.converter(v.Type(), elements); c != nil {
		if v, err = c.store(v); err != nil {
			return err
		}
		elements = false
	}
	switch v.Kind() {
	case reflect.Bool:
		w.out = strconv.AppendBool(w.out, v.Bool())
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32:
		w.out = strconv.AppendInt(w.out, v.Int(), 10)
	case reflect.Uint8, reflect.Uint16, reflect.Uint32:
		w.out = strconv.AppendUint(w.out, v.Uint(), 10)
	case reflect.Int64:
		w.out = appendString(w.out, strconv.FormatInt(v.Int(), 10))
	case reflect.Uint64:
		w.out = appendString(w.out, strconv.FormatUint(v.Uint(), 10))
	case reflect.Float64:
		w.float(v.Float())
	case reflect.String:
		w.out = appendString(w.out, v.String())
	default:
		return w.composite(v, elements)
	}
	return nil
}

func (w *writer) float(x float64) {
	text := strconv.FormatFloat(x, 'g', -1, 64)
	if math.IsInf(x, 0) || math.IsNaN(x) {
		text = `"` + text + `"`
	}
	w.out = append(w.out, text...)
}

func (w *writer) composite(v reflect.Value, elements bool) error {
	if w.depth++; w.depth > maxDepth {
		return errDeep
	}
	defer func() { w.depth-- }()
	switch kind := v.Kind(); {
	case v.Type() == reflect.TypeFor[Raw]():
		w.out = append(w.out, bytes.TrimSpace(v.Bytes())...)
		return nil
	case kind == reflect.Pointer:
		return w.value(v.Elem(), elements)
	case kind == reflect.Slice || kind == reflect.Array:
		return w.list(v, elements)
	case kind == reflect.Struct:
		return w.object(v)
	case kind == reflect.Map && v.Type().Key().Kind() == reflect.String:
		return w.dictionary(v, elements)
	}
	return fmt.Errorf("a %v cannot be stored", v.Type())
}

// separate writes a comma, unless a list or an object has just begun.
func (w *writer) separate() {
	if last := w.out[len(w.out)-1]; last != '[' && last != '{' {
		w.out = append(w.out, ',')
	}
}

func (w *writer) key(key string) {
	w.separate()
	w.out = append(appendString(w.out, key), ':')
}

func (w *writer) list(v reflect.Value, elements bool) error {
	w.out = append(w.out, '[')
	for i := range v.Len() {
		w.separate()
		if err := w.value(v.Index(i), elements); err != nil {
			return fmt.Errorf("item %d: %w", i, err)
		}
	}
	w.out = append(w.out, ']')
	return nil
}

func (w *writer) object(v reflect.Value) error {
	members, err := membersOf(v.Type())
	if err != nil {
		return err
	}
	w.out = append(w.out, '{')
	for _, m := range members {
		field := v.FieldByIndex(m.index)
		if (m.optional || m.nilable) && field.IsZero() {
			continue
		}
		w.key(m.key)
		if err := w.value(field, m.elements); err != nil {
			return fmt.Errorf("%s: %w", m.key, err)
		}
	}
	w.out = append(w.out, '}')
	return nil
}

func (w *writer) dictionary(v reflect.Value, elements bool) error {
	keys := v.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	w.out = append(w.out, '{')
	for _, key := range keys {
		w.key(key.String())
		if err := w.value(v.MapIndex(key), elements); err != nil {
			return fmt.Errorf("%.40q: %w", key.String(), err)
		}
	}
	w.out = append(w.out, '}')
	return nil
}
