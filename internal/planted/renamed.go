package planted

import "github.com/edmonds/edmonds/field"

// Renamed returns a field with the arithmetic of f and another name, so that
// only a check of the field can tell its values from those of f.
func Renamed[E any](f field.Field[E]) field.Field[E] { return renamed[E]{f} }

type renamed[E any] struct{ field.Field[E] }

func (f renamed[E]) String() string { return "another " + f.Field.String() }
