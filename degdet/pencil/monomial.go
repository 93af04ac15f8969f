package pencil

import (
	"cmp"
	"encoding/binary"
)

// atom is what a monomial is made of: a parameter, or a group, which is a sum
// that has not been multiplied out. Its first byte says which.
type atom string

const (
	groupMark     = "("
	parameterMark = "p"
)

func parameter(name string) atom { return atom(parameterMark + name) }

func (a atom) isGroup() bool { return a[:1] == groupMark }

// name returns the name of a parameter.
func (a atom) name() string { return string(a[1:]) }

// factor is a power of an atom. The exponent may be negative.
type factor struct {
	atom     atom
	exponent int64
}

// monomial is a product of factors, packed in the order of their atoms so that
// equal products are equal strings. The empty one is 1.
type monomial string

// pack returns the product of factors that are in order, with no atom twice.
func pack(factors ...factor) monomial {
	var packed []byte
	for _, f := range factors {
		if f.exponent != 0 {
			packed = binary.AppendUvarint(packed, uint64(len(f.atom)))
			packed = append(packed, f.atom...)
			packed = binary.AppendVarint(packed, f.exponent)
		}
	}
	return monomial(packed)
}

func (m monomial) factors() (factors []factor) {
	packed := []byte(m)
	for at := 0; at < len(packed); {
		length, size := binary.Uvarint(packed[at:])
		at += size + int(length)
		exponent, size := binary.Varint(packed[at:])
		factors = append(factors, factor{atom(m[at-int(length) : at]), exponent})
		at += size
	}
	return factors
}

func (m monomial) times(other monomial) monomial {
	if m == "" || other == "" {
		return m + other
	}
	var product []factor
	left, right := m.factors(), other.factors()
	for len(left) > 0 && len(right) > 0 {
		switch cmp.Compare(left[0].atom, right[0].atom) {
		case -1:
			product, left = append(product, left[0]), left[1:]
		case 1:
			product, right = append(product, right[0]), right[1:]
		default:
			product = append(product, factor{left[0].atom, left[0].exponent + right[0].exponent})
			left, right = left[1:], right[1:]
		}
	}
	return pack(append(append(product, left...), right...)...)
}

func (m monomial) inverse() monomial {
	factors := m.factors()
	for k := range factors {
		factors[k].exponent = -factors[k].exponent
	}
	return pack(factors...)
}

// exponentOf returns the exponent of an atom, which is zero if it is absent.
func (m monomial) exponentOf(a atom) int64 {
	for _, f := range m.factors() {
		if f.atom == a {
			return f.exponent
		}
	}
	return 0
}

// exceeds reports whether m comes after other in the lexicographic order.
// Multiplication keeps that order, which the order of the strings it does not.
func (m monomial) exceeds(other monomial) bool {
	quotient := m.times(other.inverse()).factors()
	return len(quotient) > 0 && quotient[0].exponent > 0
}
