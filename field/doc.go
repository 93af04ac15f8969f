// Package field provides the exact arithmetic that the rest of the library
// computes with.
//
// A [Field] is a value that operates on plain elements: f.Mul(a, b), not
// a.Mul(b). Matrices and algorithms are generic in the element type, and take
// any field.
//
// # Choosing a field
//
//	field                  constructor     element    choose it for
//	Q                      Rationals{}     *big.Rat   integer, rational and decimal data
//	GF(p), p < 2^64        NewPrime        uint64     speed, and questions modulo a prime
//	GF(p^k), p^k < 2^64    NewGalois       uint64     codes, and small characteristic
//	K[t]/(m)               NewExtension    []E        Q(i), Q(√2), larger finite fields
//
// For any other field, implement [Field] and test it with package
// [github.com/edmonds/edmonds/field/fieldtest]. The functions [Sub],
// [Pow], [FromInt] and [FromRat] work in every field.
//
// # Conventions
//
// Fields are safe for concurrent use. Elements are immutable: an operation
// never changes its arguments, and its result may share memory with them.
//
// Arithmetic trusts its arguments to be elements. Pass a value from elsewhere
// through [Reduce], and text through the field's Parse method. The zero value
// of an element type need not be the field's zero: call Zero.
//
// Bad data gives an error that matches one of the package's Err variables. The
// inverse of zero panics, as integer division by zero does.
package field
