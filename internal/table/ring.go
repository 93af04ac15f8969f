package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// ring is what a program says of where its entries lie.
type ring struct {
	field      string   // the name of the coefficients' field, if that is finite
	fault      error    // why there is no such field
	undefined  string   // the ring's name, if the text does not define it
	generators []string // names that may stand for elements of the field
	polynomial bool
	sizes      []int // of a space of matrices
	offset     int   // where it is stated
}

var (
	infiniteRing = regexp.MustCompile(`^(?:QQ|ZZ|SR|RR|CC|RDF|CDF|AA|QQbar|EX|` +
		`(?:Rationals|RationalField|Integers|IntegerRing)(?:\(\))?)$`)
	// The groups are the order, the degree, and the name of a generator.
	finiteField = regexp.MustCompile(`^(?:\w+\.)?(?:GF|FF|FiniteField|GaloisField|finite_field)` +
		`\((\d+(?:(?:\^|\*\*)\d+)?)(?:,(\d+))?(?:,(?:names?=)?['":](\w+)['"]?)?\)$`)
	residueRing = regexp.MustCompile(`^(?:(?:Zmod|Integers|IntegerModRing|IntegerRing|` +
		`ResidueClassRing)\((\d+)\)|ZZ/(\d+))$`)
	// A ring of polynomials or fractions, or a space of matrices, over the first argument.
	ringOver = regexp.MustCompile(`^(?i:(polynomial_?ring|free_?algebra|(?:rational)?_?function_?field|` +
		`frac|fraction_?field)|[kr]?matrix_?(?:space|algebra|ring))\(((?:[^(),]|\([^()]*\))+)(.*)\)$`)
	spacedList = regexp.MustCompile(`\[[^\[]*[^\[, ] +[^\], ][^\[]*\]$`)
	adjoined   = regexp.MustCompile(`^(.+)\[(?:['"]?\pL[\pL\pN_.]*['"]?,?)*\]$`)
)

// ring reads text as a ring, as Sage, Magma, Macaulay2 and their kin write it.
func (p *program) ring(text string, offset int) (r ring, ok bool) {
	if len(text) > longestStatement {
		return r, false
	}
	if spacedList.MatchString(text) {
		return r, false // a row of entries, as in QQ[x y]
	}
	text = strings.ReplaceAll(text, " ", "")
	if r, ok := p.rings[text]; ok || infiniteRing.MatchString(text) {
		return r, true
	}
	if found := finiteField.FindStringSubmatch(text); found != nil {
		r = namedRing(strings.TrimSuffix(found[1]+"^"+found[2], "^"), offset)
		r.generators = []string{found[3], "a", "z2", "z3", "z4", "z8"} // the usual defaults
		return r, true
	}
	if found := residueRing.FindStringSubmatch(text); found != nil {
		return namedRing("ZZ/"+found[1]+found[2], offset), true
	}
	if found := ringOver.FindStringSubmatch(text); found != nil && !strings.ContainsAny(found[3], "()/") {
		r, ok = p.ring(found[2], offset)
		if r.polynomial = r.polynomial || found[1] != ""; found[1] == "" {
			if r.sizes = sizesIn(found[3]); len(r.sizes) == 1 {
				r.sizes = append(r.sizes, r.sizes[0])
			}
		}
		return r, ok
	}
	if found := adjoined.FindStringSubmatch(text); found != nil && !strings.HasSuffix(text, "[I]") {
		base := found[1]
		if strings.HasPrefix(base, "(") && strings.HasSuffix(base, ")") {
			base = base[1 : len(base)-1]
		}
		r, ok = p.ring(base, offset)
		r.polynomial = true
		return r, ok
	}
	return r, false
}

func namedRing(text string, offset int) ring {
	name, err := field.ParseName(text)
	if err != nil {
		return ring{fault: faultAt(offset, fault.ErrField, "the stated ring cannot be used: %s",
			strings.TrimPrefix(err.Error(), "field: "))}
	}
	return ring{field: name.String(), offset: offset}
}

// FieldError says that a text states one field, and is being read over another.
type FieldError struct {
	// Stated is the name of the text's field, such as GF(2) or GF(2^8).
	Stated string
}

// Error names the field.
func (e *FieldError) Error() string { return "the matrix is over " + expr.Excerpt(e.Stated) }

// Unwrap returns the error for a wrong field.
func (e *FieldError) Unwrap() error { return fault.ErrField }

// checkField holds the field that the text states against the one it is read over.
func (t *Table) checkField() error {
	name := t.field.name
	if written := t.directives.field; written != "" && written != name {
		return faultAt(t.directives.offsets["field"], &FieldError{written},
			"the matrix was written over %s, but is being read over %s", expr.Excerpt(written), name)
	}
	switch r := t.stated; {
	case r == nil:
	case r.fault != nil:
		return r.fault
	case r.field != "" && r.field != name:
		return faultAt(r.offset, both(&FieldError{r.field}, fault.ErrAmbiguous),
			"the function or ring here states the field %s, but the matrix is being read over %s: "+
				"read it over %[1]s, or remove that from the text", r.field, name)
	case r.undefined != "" && !t.field.finite:
		t.note("the text does not say what the ring %s is, so the matrix was read over %s; if it is finite, use -field",
			expr.Excerpt(r.undefined), name)
	case r.undefined == "" && r.field == "" && t.field.finite:
		t.note("the text states a ring of characteristic 0, but the matrix was read over %s, as was asked", name)
	}
	return nil
}

// isGenerator reports whether a program may mean an element of its field by a name.
func (t *Table) isGenerator(name string) bool {
	return t.stated != nil && strings.Contains(t.stated.field, "^") && slices.Contains(t.stated.generators, name)
}
