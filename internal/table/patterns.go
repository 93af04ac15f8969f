package table

import (
	"fmt"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// erasureModuli has, by degree, the polynomials of the usual Reed–Solomon codes
// where they differ from those of [field.NewGalois].
var erasureModuli = map[int]uint64{8: 0x11d, 16: 0x1100b}

// largestSearch bounds the degree of a field in which a root is looked for.
const largestSearch = 16

// Patterns reads an integer as the polynomial that has its digits for
// coefficients. What that means depends on a modulus: 2·142 is 1 modulo 0x11d,
// as in erasure codes, but not modulo 0x11b, as in AES and in our GF(2^8). The
// two fields are isomorphic, so the polynomial is evaluated at a root of its
// own modulus in our field, and every rank is kept.
type Patterns[E any] struct {
	field field.Field[E]
	root  *E // nil if the modulus is the field's own
	// Note, unless it is "", tells which modulus was assumed.
	Note string
}

// NewPatterns takes the bits of a modulus over GF(2), or 0 for the usual one.
func NewPatterns[E any](f field.Field[E], modulus uint64) (*Patterns[E], error) {
	p := &Patterns[E]{field: f}
	galois, ok := any(f).(*field.Galois)
	if !ok || f.Characteristic().Cmp(big.NewInt(2)) != 0 {
		if modulus != 0 {
			return nil, faultAt(0, fault.ErrField,
				"the modulus %#x is for GF(2^%d), but the matrix is being read over %s",
				modulus, bits.Len64(modulus)-1, f)
		}
		return p, nil
	}
	var own uint64
	for power, bit := range galois.Modulus() {
		own |= bit << power
	}
	if modulus == 0 && erasureModuli[galois.Degree()] != 0 {
		modulus = erasureModuli[galois.Degree()]
		p.Note = fmt.Sprintf("the bit patterns were read modulo %#x, as erasure codes write them: for another "+
			"polynomial, such as %#x, begin the file with the line %smodulus %#[2]x", modulus, own, DirectivePrefix)
	}
	if modulus == 0 || modulus == own {
		return p, nil
	}
	root, err := rootOf(galois, modulus)
	if err != nil {
		return nil, err
	}
	p.root = any(&root).(*E)
	return p, nil
}

// rootOf returns the least root of an irreducible polynomial of the field's degree.
func rootOf(f *field.Galois, modulus uint64) (uint64, error) {
	if f.Degree() > largestSearch {
		return 0, faultAt(0, fault.ErrTooLarge, "past GF(2^%d), the modulus must be that of the field", largestSearch)
	}
	for root := range uint64(1) << f.Degree() {
		if bits.Len64(modulus)-1 != f.Degree() || valueAt[uint64](f, modulus, root) != 0 {
			continue
		}
		// The polynomial is irreducible if the root has as many conjugates as its degree.
		conjugates := 1
		for other := f.Mul(root, root); other != root; other = f.Mul(other, other) {
			conjugates++
		}
		if conjugates == f.Degree() {
			return root, nil
		}
	}
	return 0, faultAt(0, fault.ErrField, "the modulus %#x does not give %s: it must be irreducible, of degree %d",
		modulus, f, f.Degree())
}

// valueAt evaluates a polynomial over GF(2), given by its bits.
func valueAt[E any](f field.Field[E], polynomial uint64, x E) E {
	value := f.Zero()
	for power := bits.Len64(polynomial) - 1; power >= 0; power-- {
		value = f.Add(f.Mul(value, x), f.Element(polynomial>>power&1))
	}
	return value
}

// Element returns the element with the pattern n ≥ 0.
func (p *Patterns[E]) Element(n *big.Int) (E, error) {
	f := p.field
	if !n.IsUint64() || n.Cmp(f.Order()) >= 0 {
		reason := fmt.Sprintf("it must be below %d", f.Order())
		if f.Order().Sign() == 0 {
			reason = "choose a finite field, such as -field 2^8"
		}
		return f.Zero(), faultAt(0, fault.ErrField, "%s is not the bit pattern of an element of %s: %s",
			expr.Excerpt(n.String()), f, reason)
	}
	if p.root == nil {
		return f.Element(n.Uint64()), nil
	}
	return valueAt(f, n.Uint64(), *p.root), nil
}

// ParseModulus reads the value of the directive that states a modulus.
func ParseModulus(text string) (uint64, error) {
	modulus, err := strconv.ParseUint(text, 0, 64)
	if err != nil || modulus < 2 {
		return 0, faultAt(0, fault.ErrSyntax, "the modulus must be the bits of a polynomial, such as 0x11d")
	}
	return modulus, nil
}

// preparePatterns settles how integers are read, once the directives are known.
func (t *Table) preparePatterns() (err error) {
	if t.directives.modulus != 0 {
		t.opts.BitPatterns = true
	}
	if !t.opts.BitPatterns || t.opts.Structural {
		return nil
	}
	var note string
	if t.pattern, note, err = t.field.patterns(t.directives.modulus); note != "" {
		t.note("%s", note)
	}
	return shifted(err, t.directives.offsets["modulus"])
}

// Modulus returns the modulus that the text states for its bit patterns, or 0.
func (t *Table) Modulus() uint64 { return t.directives.modulus }
