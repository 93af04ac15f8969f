package fieldtest

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
)

// Check fails the test if f breaks a law of [field.Field]. It is [Verify] for
// use in a test.
func Check[E any](t testing.TB, f field.Field[E], samples ...E) {
	t.Helper()
	if err := Verify(f, samples...); err != nil {
		t.Error(err)
	}
}

// ErrLaw is matched by every error of [Verify].
var ErrLaw = errors.New("fieldtest: law broken")

// Verify returns an error that names each law that f is seen to break, with an
// example, or nil. A panic in f counts as a broken law. The laws cover:
//   - the field axioms, Equal and IsZero, and a panic from Inv of zero;
//   - Characteristic, Order and the numbering by Element;
//   - Format, Parse and String, and Reduce if f has it;
//   - that no method changes an argument or an earlier result;
//   - that calls from several goroutines give the same answers.
//
// They are tried on the samples and on about twenty elements derived from
// Element. Give samples that Element does not reach, such as i in Q(i), and any
// that are awkward for the implementation. The work is cubic in their number.
func Verify[E any](f field.Field[E], samples ...E) error {
	if f == nil {
		return fmt.Errorf("%w: the field is nil", ErrLaw)
	}
	c := &checker[E]{Field: f}
	if err := c.run("sampling", func() { c.choose(samples) }); err != nil {
		return err
	}
	var failures []error
	for _, law := range []struct {
		name  string
		check func()
	}{
		{"immutability", c.immutability},
		{"equality", c.equality},
		{"addition", c.addition},
		{"multiplication", c.multiplication},
		{"distributivity", c.distributivity},
		{"inverse", c.inverse},
		{"Characteristic", c.characteristic},
		{"Order", c.order},
		{"Element", c.numbering},
		{"text", c.text},
		{"Reduce", c.reduce},
	} {
		err := c.run(law.name, law.check)
		if err != nil && law.name == "immutability" {
			return err // the samples are spoilt, so other failures would mislead
		}
		failures = append(failures, err)
	}
	if err := errors.Join(failures...); err != nil {
		return err
	}
	return c.run("concurrency", c.concurrency)
}

// checker holds a field and the elements on which its laws are tried.
type checker[E any] struct {
	field.Field[E]
	elements []E
	texts    []string // of the elements, each taken as it was made
}

// violation is the panic with which a law's check gives up.
type violation string

// run turns a violation, or any other panic, into an error.
func (c *checker[E]) run(law string, check func()) error {
	switch cause := panicOf(check).(type) {
	case nil:
		return nil
	case violation:
		return fmt.Errorf("%w: %s: %s", ErrLaw, law, cause)
	default:
		return fmt.Errorf("%w: %s: panic: %v", ErrLaw, law, cause)
	}
}

func panicOf(call func()) (cause any) {
	defer func() { cause = recover() }()
	call()
	return nil
}

// require ends the current law unless the claim holds. The witnesses are what
// the claim calls a, b and c.
func (c *checker[E]) require(holds bool, claim string, witnesses ...E) {
	if holds {
		return
	}
	var values []string
	for i, x := range witnesses {
		values = append(values, fmt.Sprintf("%c = %s", 'a'+i, c.Format(x)))
	}
	message := "want " + claim
	if len(values) > 0 {
		message += ", for " + strings.Join(values, ", ")
	}
	panic(violation(message))
}

// choose picks small and large numbered elements, and results of arithmetic,
// which may be represented differently.
func (c *checker[E]) choose(samples []E) {
	keep := func(a E) E {
		c.elements, c.texts = append(c.elements, a), append(c.texts, c.Format(a))
		return a
	}
	keep(c.Zero())
	keep(c.Neg(keep(c.One())))
	indices := []uint64{2, 3, 1 << 32, 0x9e3779b97f4a7c15, math.MaxUint64}
	if order := c.Order(); order.IsUint64() && order.Sign() > 0 {
		indices = append(indices, order.Uint64()/2, order.Uint64()-1)
	}
	for _, index := range indices {
		keep(c.Element(index))
	}
	for _, a := range samples {
		keep(a)
	}
	// Each step mixes in one more element, the samples first.
	mixed, count := c.Element(5), len(c.elements)
	for i := range 4 {
		mixed = keep(c.Add(c.Mul(mixed, c.elements[count-1-i]), c.Element(uint64(7+i))))
		if !c.IsZero(mixed) {
			keep(c.Inv(mixed))
		}
	}
}

func (c *checker[E]) pairs(check func(a, b E)) {
	for _, a := range c.elements {
		for _, b := range c.elements {
			check(a, b)
		}
	}
}

// triples visits each choice of three elements, repeats allowed, in one order.
// Commutativity, which is checked on pairs, stands in for the other orders.
func (c *checker[E]) triples(check func(a, b, c E)) {
	for i, x := range c.elements {
		for j, y := range c.elements[:i+1] {
			for _, z := range c.elements[:j+1] {
				check(x, y, z)
			}
		}
	}
}
