// Package strict turns Go values into JSON and back, so that a text has one
// meaning for every reader. Unlike encoding/json it refuses null, and keys that
// are repeated, unknown, missing or in another case, and it drops nothing.
//
//	Go                          JSON
//	struct                      object; ErrorBound has the key "errorBound"
//	map with string keys        object, with the keys sorted
//	slice, array                list
//	nil pointer, slice or map   the key is absent
//	bool; integers to 32 bits   true or false; number (int counts as one of them)
//	int64, uint64               decimal string, since readers round long numbers
//	float64                     number, or "+Inf", "-Inf" or "NaN"
//	string                      string; a byte that is not UTF-8 is \udc80 to \udcff
//
// The tag "stored" on a field of a struct lists options:
//
//	optional   the key is absent if the value is zero
//	elements   the field holds elements of the field of [Rules], or lists of them
//	-          the field is not stored
//
// An unexported field without "-" is an error. The package works by reflection,
// so it is compiled once, and not again for each type of element.
package strict

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// maxDepth bounds the nesting of values. It also ends a cycle of pointers.
const maxDepth = 200

var errDeep = fmt.Errorf("values are nested more than %d deep", maxDepth)

// Raw is JSON that is written and read as it stands.
type Raw []byte

// A Converter stores the values of one type as those of another, their form.
type Converter struct {
	value, form    reflect.Type
	store, restore func(reflect.Value) (reflect.Value, error)
}

// Convert returns the converter that stores a T as an F.
func Convert[T, F any](store func(T) (F, error), restore func(F) (T, error)) *Converter {
	return &Converter{reflect.TypeFor[T](), reflect.TypeFor[F](), reflected(store), reflected(restore)}
}

func reflected[From, To any](convert func(From) (To, error)) func(reflect.Value) (reflect.Value, error) {
	return func(value reflect.Value) (reflect.Value, error) {
		from, _ := reflect.TypeAssert[From](value) // it fails only for a nil interface
		to, err := convert(from)
		return reflect.ValueOf(&to).Elem(), err
	}
}

// Rules says how to store what the table in the package comment leaves out.
// The zero value stores only that table.
type Rules struct {
	// Converters apply wherever their type occurs.
	Converters []*Converter
	// Element applies only under the tag "elements", since a type such as
	// uint64 may be that of an element in one place and a number in another.
	Element *Converter
	// SkipUnknown makes reading pass over unknown keys.
	SkipUnknown bool
}

// converter returns the converter for a type, or nil.
func (r *Rules) converter(t reflect.Type, elements bool) *Converter {
	if elements && r.Element != nil && r.Element.value == t {
		return r.Element
	}
	for _, c := range r.Converters {
		if c.value == t {
			return c
		}
	}
	return nil
}

// A member is a field of a struct, as it is stored.
type member struct {
	key                string
	index              []int
	optional, elements bool
	nilable            bool
}

var membersByType sync.Map // from reflect.Type to []member

// membersOf lists the stored fields of a struct. Those of an embedded struct count as its own.
func membersOf(t reflect.Type) ([]member, error) {
	if known, ok := membersByType.Load(t); ok {
		return known.([]member), nil
	}
	var members []member
	for _, field := range reflect.VisibleFields(t) {
		options := strings.Split(field.Tag.Get("stored"), ",")
		kind := field.Type.Kind()
		if slices.Contains(options, "-") || field.Anonymous && kind == reflect.Struct {
			continue
		}
		if !field.IsExported() || field.Anonymous {
			return nil, fmt.Errorf("the field %s of %v cannot be stored", field.Name, t)
		}
		members = append(members, member{
			key:      keyOf(field.Name),
			index:    field.Index,
			optional: slices.Contains(options, "optional"),
			elements: slices.Contains(options, "elements"),
			nilable:  kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map,
		})
	}
	membersByType.Store(t, members)
	return members, nil
}

// keyOf puts the first word of a name in lower case: S, ErrorBound and DAEIndex
// become s, errorBound and daeIndex.
func keyOf(name string) string {
	end := strings.IndexFunc(name, unicode.IsLower)
	if end < 0 {
		return strings.ToLower(name)
	}
	end = max(1, end-1)
	return strings.ToLower(name[:end]) + name[end:]
}
