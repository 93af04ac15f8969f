package field_test

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/field/fieldtest"
	"github.com/edmonds/edmonds/internal/poly"
	"github.com/edmonds/edmonds/internal/testutil"
)

func parseAll[E any](f field.Field[E], texts ...string) []E {
	var elements []E
	for _, text := range texts {
		elements = append(elements, testutil.Must(f.Parse(text)))
	}
	return elements
}

// extend returns the extension by a modulus given as texts, low degree first.
func extend[E any](base field.Field[E], modulus ...string) *field.Extension[E] {
	return testutil.Must(field.NewExtension(base, parseAll(base, modulus...)))
}

// refusal returns the error of NewExtension on a modulus given as texts.
func refusal[E any](base field.Field[E], modulus ...string) error {
	return second(field.NewExtension(base, parseAll(base, modulus...)))
}

func checkExtension[E any](t *testing.T, f *field.Extension[E], name string) {
	t.Run(name, func(t *testing.T) {
		if f.String() != name {
			t.Errorf("the name is %s", f)
		}
		if f.Order().Sign() == 0 && name != "Q[t]/(t^2+1)" {
			testutil.Slow(t) // The fractions grow long.
		}
		fieldtest.Check(t, f, f.Generator())
		var modulus [][]E
		for _, c := range f.Modulus() {
			modulus = append(modulus, f.Embed(c))
		}
		if !f.IsZero(poly.Evaluate(f, modulus, f.Generator())) {
			t.Error("the generator is not a root of the modulus")
		}
	})
}

func TestExtensionLaws(t *testing.T) {
	checkExtension(t, extend(q, "1", "0", "1"), "Q[t]/(t^2+1)")
	checkExtension(t, extend(q, "-5", "1", "0", "3", "0"), "Q[t]/(t^3+1/3*t-5/3)")
	checkExtension(t, extend(q, "-3", "1"), "Q[t]/(t-3)")
	checkExtension(t, extend(extend(q, "-2", "0", "1"), "-t-2", "-t", "1"), "Q[t]/(t^2-2)[u]/(u^2-t*u+(-t-2))")
	checkExtension(t, extend(prime(1<<61-1), "1", "0", "1"), "GF(2305843009213693951)[t]/(t^2+1)")
	checkExtension(t, extend(galois(2, 2), "t+1", "1", "1"), "GF(2^2)[u]/(u^2+u+(t+1))")
	checkExtension(t, extend(testutil.UserField{P: 3}, "1", "2", "0", "1"), "Z/3[t]/(t^3+2*t+1)")
}

// renamed is GF(p) with an arbitrary text for each element.
type renamed struct {
	field.Field[uint64]
	names []string
}

func (f renamed) Format(a uint64) string { return f.names[a] }

func (f renamed) Parse(text string) (uint64, error) {
	if i := slices.Index(f.names, text); i >= 0 {
		return uint64(i), nil
	}
	return 0, errors.New("no such name")
}

func TestTextOverAwkwardBases(t *testing.T) {
	for _, names := range [][]string{
		{"1", "0", "-0", "t", "t^2", "u", "2*"},
		{"", " ", "(", ")", ")(", `"`, `"a"`},
		{"-", "a+b", "(a)", "-x", "x", " x", "--x"},
		{"-0", "-1", "\xff", "(\n", "'a'", "`a`", "1"},
	} {
		f := testutil.Must(field.NewExtension(renamed{prime(7), names}, []uint64{1, 0, 1}))
		tower := testutil.Must(field.NewExtension(f, poly.FindIrreducible(f, 2)))
		for i := range uint64(7 * 7 * 7 * 7) {
			a := tower.Element(i)
			if got, err := tower.Parse(tower.Format(a)); err != nil || !tower.Equal(got, a) {
				t.Fatalf("names %q: %v is written %q and read as %v, %v", names, a, tower.Format(a), got, err)
			}
		}
		if _, err := f.Parse("unknown"); !errors.Is(err, field.ErrElement) {
			t.Errorf("error %v", err)
		}
	}
}

func TestExtensionParse(t *testing.T) {
	f := extend(extend(q, "-2", "0", "1"), "-3", "0", "1")
	for text, want := range map[string]string{
		"u^2": "3", "t^2": "2", "u + t + 1": "u+(t+1)", "2*t*u": "2*t*u", "-(t-1)u": "(-t+1)*u", "0.5u^3": "3/2*u", "((1e-1))": "1/10",
	} {
		if got, err := f.Parse(text); err != nil || f.Format(got) != want {
			t.Errorf("Parse(%q) = %v, %v, want %s", text, got, err, want)
		}
	}
	for text, want := range map[string]error{
		"u^1000000000": field.ErrTooLarge, "1e999999999*u": field.ErrTooLarge, "v": field.ErrElement, "(u+1)*(u-1)": field.ErrElement, `"`: field.ErrElement,
		strings.Repeat("(", 1e6) + "1" + strings.Repeat(")", 1e6): field.ErrTooLarge,
		strings.Repeat("(", 1e4) + "1" + strings.Repeat(")", 1e4): field.ErrElement,
	} {
		if _, err := f.Parse(text); !errors.Is(err, want) {
			t.Errorf("Parse(%.30q): error %v, want %v", text, err, want)
		}
	}
}

// trinomial returns the texts of t^n + t^k + 1.
func trinomial(n, k int) []string {
	texts := slices.Repeat([]string{"0"}, n+1)
	texts[0], texts[k], texts[n] = "1", "1", "1"
	return texts
}

func TestExtensionVerdicts(t *testing.T) {
	user := disguised[*big.Rat]{q}
	gaussian := extend(q, "1", "0", "1")
	for name, c := range map[string]struct{ got, want error }{
		"NIST B-233":             {refusal(prime(2), trinomial(233, 74)...), nil},
		"square over GF(2)":      {refusal(prime(2), "1", "0", "1"), field.ErrReducible},
		"splits in GF(4)":        {refusal(galois(2, 2), "1", "1", "1"), field.ErrReducible},
		"no root, user's GF(3)":  {refusal(testutil.UserField{P: 3}, "1", "0", "0", "0", "1"), field.ErrReducible},
		"user's Q":               {refusal(user, "1", "0", "1"), nil},
		"user's Q, linear":       {refusal(user, "1", "1"), nil},
		"user's Q, root":         {refusal(user, "8", "0", "0", "1"), field.ErrReducible},
		"user's Q, square":       {refusal(user, "1", "0", "2", "0", "1"), field.ErrReducible},
		"empty":                  {refusal(q), field.ErrDegree},
		"constant modulo 7":      {second(field.NewExtension(prime(7), []uint64{1, 7})), field.ErrDegree},
		"nil base":               {second(field.NewExtension(nil, []uint64{1, 1})), field.ErrElement},
		"nil coefficient":        {second(field.NewExtension(q, []*big.Rat{nil, q.One()})), field.ErrElement},
		"outside the base":       {second(field.NewExtension(galois(2, 2), []uint64{4, 1})), field.ErrElement},
		"degree over GF(2)":      {refusal(prime(2), trinomial(407, 71)...), field.ErrTooLarge},
		"degree over GF(p)":      {refusal(prime(1<<64-59), trinomial(102, 1)...), field.ErrTooLarge},
		"degree over GF(2^63)":   {refusal(galois(2, 63), trinomial(7, 1)...), field.ErrTooLarge},
		"degree over Q":          {refusal(q, trinomial(65, 1)...), field.ErrTooLarge},
		"degree of a tower":      {refusal(gaussian, trinomial(17, 1)...), field.ErrTooLarge},
		"long numerator":         {refusal(q, "2e9999", "0", "1"), field.ErrTooLarge},
		"long denominator":       {refusal(q, "2e-9999", "0", "1"), field.ErrTooLarge},
		"long in a tower":        {refusal(gaussian, "3e2000", "0", "1"), field.ErrTooLarge},
		"long primitive element": {refusal(extend(q, append([]string{"2e-100"}, trinomial(16, 15)[1:]...)...), "t^15", "1/7777777*t^15+t", "1"), field.ErrTooLarge},
		"long once monic":        {refusal(gaussian, "1", "1", "1e600*t+1"), field.ErrTooLarge},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("%s: error %v, want %v", name, c.got, c.want)
		}
	}
}

func TestUndetectedFactorPanicsInInv(t *testing.T) {
	ring := extend(disguised[*big.Rat]{q}, "2", "0", "3", "0", "1") // (t² + 1)(t² + 2)
	defer func() {
		if err, _ := recover().(error); !errors.Is(err, field.ErrReducible) {
			t.Errorf("panic %v", err)
		}
	}()
	ring.Inv(testutil.Must(ring.Parse("t^2+1")))
}

func TestExtensionKeepsItsOwnModulus(t *testing.T) {
	modulus := parseAll(q, "1", "0", "1")
	f := testutil.Must(field.NewExtension(q, modulus))
	modulus[0].SetInt64(5)
	f.Modulus()[0] = q.Zero()
	if got := f.Format(f.Mul(f.Generator(), f.Generator())); got != "-1" {
		t.Errorf("i² = %s", got)
	}
}
