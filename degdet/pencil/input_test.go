package pencil_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

func TestFormulas(t *testing.T) {
	for text, want := range map[string]string{
		"(s + a)*(s - a)":     "s^2-a^2",
		"s*C + 1/R - 0.5":     "C*s+1/R-1/2",
		"s/(2*a + 2*b)":       "s/2/(a+b)",
		"(a/b)^-2*s**2":       "b^2*s^2/a^2",
		"2*pi*f - s^0 + 1":    "2*f*pi",
		"1/(1/a + 1/b)":       "1/(1/a+1/b)",
		"a*(s + 1) - a*s - a": "0",
	} {
		a := parse("[[" + text + "]]")
		if got := a.At(0, 0); got != want || !parse("[["+got+"]]").Equal(a) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// Each matrix is [[x*s + 1, y*s], [s, s]], whose degree falls just if x = y.
func TestHiddenIdentities(t *testing.T) {
	for _, c := range []struct {
		x, y  string
		equal bool
	}{
		{"1/(1/a + 1/b)", "a*b/(a + b)", true},
		{"1/(1/a + 1/b)", "a*b/(a - b)", false},
		{"(a + b + c)^100", "(a + b + c)^50*(c + b + a)^50", true},
		{"(a + b + c)^100", "(a + b + c)^100 + 1e-300", false},
		{"0.1 + 0.2", "0.3", true},
		{"1125899906842597", "0", false},
	} {
		r := solve(t, parse("[[("+c.x+")*s + 1, ("+c.y+")*s], [s, s]]"), nil)
		if (r.Freedom == 1) != c.equal || r.ErrorBound > 0x1p-64 || !c.equal && !r.Exact {
			t.Errorf("%s and %s: %v", c.x, c.y, r)
		}
	}
}

func TestReductionWithSums(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, text := range []string{
		constrained,
		"[[s/(1/a + 1/b) + 1, a*b*s/(a + b)], [s, s]]",
		"[[(a + b)*s, (c + 1)*s, 1], [(a - 1)*s, (b + c)*s, 0], [a + c, b + 2, 0]]",
		"[[m*s^2 + k, 0, p], [0, m*s^2 + k, r], [p, r, 0]]",
	} {
		checkReduction(t, parse(text), random)
	}
	for _, text := range []string{singular, "[[s, 1]]", "[[0]]"} {
		if _, err := pencil.Reduce(ctx, parse(text), nil); !errors.Is(err, pencil.ErrSingular) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestBadText(t *testing.T) {
	for _, c := range []struct {
		entry string
		kind  error
		words string
	}{
		{"1/(C*s)", pencil.ErrPolynomial, "multiply the equation"},
		{"sin(x)", pencil.ErrPolynomial, "give its value a name"},
		{"x^(1/2)", pencil.ErrPolynomial, "integer"},
		{"1/(a - a)", pencil.ErrUndefined, "division by zero"},
		{"I*s", matio.ErrComplex, "another name"},
		{"s^1001", matrix.ErrTooLarge, "degree"},
		{"((x^9999)^9999)^9999", matrix.ErrTooLarge, ""},
		{"s + )", matio.ErrSyntax, ""},
	} {
		_, err := pencil.Parse("1, 0\n0, "+c.entry, q)
		at, placed := errors.AsType[*matio.ParseError](err)
		if !errors.Is(err, c.kind) || !placed || at.Line != 2 || !strings.Contains(err.Error(), c.words) {
			t.Errorf("%s: %v", c.entry, err)
		}
	}
	hidden := parse("[[s/(1/(1/a + 1/b) - a*b/(a + b))]]")
	if _, err := pencil.Compute(ctx, hidden, nil); !errors.Is(err, pencil.ErrUndefined) {
		t.Errorf("a hidden zero: %v", err)
	}
}

func TestDescriptorFiles(t *testing.T) {
	read := func(e, a string, entries matio.Entries) (*pencil.Matrix[*big.Rat], error) {
		opts := &pencil.ReadOptions{Options: matio.Options{Entries: entries}}
		return pencil.ReadDescriptor(strings.NewReader(e), strings.NewReader(a), q, opts)
	}
	for _, c := range []struct {
		e, a    string
		entries matio.Entries
		want    string
	}{
		{"[[c, 0]]", "[[1/c, 2]]", matio.Constant, "c*s-1/c, -2"},
		{"[[0.5, 1]]", "[[0.5, 2]]", matio.Mixed, "E_x1*s-A_x1, s-2"},
		{"%%MatrixMarket matrix coordinate real general\n1 2 1\n1 2 0.5\n", "[[g, 0]]", matio.Constant, "-g, s/2"},
	} {
		if a, err := read(c.e, c.a, c.entries); err != nil || a.String() != c.want {
			t.Errorf("got %v and %v, want %s", a, err, c.want)
		}
	}
	if _, err := read("[[1]]", "[[1, 2]]", matio.Constant); !errors.Is(err, matrix.ErrShape) {
		t.Errorf("two shapes: %v", err)
	}
	_, err := read("[[1]]", "[[s]]", matio.Constant)
	if !errors.Is(err, pencil.ErrPolynomial) || !strings.HasPrefix(err.Error(), "pencil: A: ") {
		t.Errorf("s in A: %v", err)
	}
}

func TestOtherVariable(t *testing.T) {
	var notes []string
	opts := &pencil.ReadOptions{Options: matio.Options{Note: func(text string) { notes = append(notes, text) }}}
	const text = "[[z^2 + k]]"
	if a := testutil.Must(pencil.Read(strings.NewReader(text), q, opts)); a.Degree() != 0 || len(notes) != 1 {
		t.Errorf("degree %d, with the notes %q", a.Degree(), notes)
	}
	opts.Variable = "z"
	if a := testutil.Must(pencil.Read(strings.NewReader(text), q, opts)); a.Degree() != 2 || a.At(0, 0) != "z^2+k" {
		t.Errorf("got %v", a)
	}
}

func TestRefusedArguments(t *testing.T) {
	type terms = []pencil.Term[*big.Rat]
	one, two := q.One(), matrix.Identity(q, 2)
	fault := func(_ any, err error) error { return err }
	ended, cancel := context.WithCancel(ctx)
	cancel()
	a := parse(coupled)
	for k, c := range [][2]error{
		{fault(pencil.New[*big.Rat]()), matrix.ErrShape},
		{fault(pencil.New(two, nil)), matrix.ErrShape},
		{fault(pencil.Descriptor(two, nil)), matrix.ErrShape},
		{fault(pencil.Descriptor(two, matrix.Identity(q, 3))), matrix.ErrShape},
		{fault(pencil.New(matrix.Identity(smallFields[0], 1), matrix.Identity(smallFields[1], 1))), matrix.ErrField},
		{fault(pencil.FromTerms(q, 1, 1, terms{{Row: 1, Coef: one}})), matrix.ErrShape},
		{fault(pencil.FromTerms(q, 1, 1, terms{{Power: -1, Coef: one}})), matrix.ErrShape},
		{fault(pencil.FromTerms(q, 1, 1, terms{{}})), matrix.ErrField},
		{fault(pencil.FromTerms(q, 1, 1, terms{{Coef: one, Parameters: map[string]int{"s": 1}}})), pencil.ErrArgument},
		{fault(pencil.FromTerms(q, -1, 1, nil)), matrix.ErrShape},
		{fault(pencil.Parse("[[s]]", field.Field[uint64](nil))), matrix.ErrField},
		{fault(pencil.Read(strings.NewReader("1"), q, &pencil.ReadOptions{Variable: "d/dt"})), pencil.ErrArgument},
		{fault(a.Coefficient(0, nil)), pencil.ErrArgument},
		{fault(a.Coefficient(0, map[string]*big.Rat{"C": one, "G": q.Zero(), "H": one})), pencil.ErrUndefined},
		{fault(pencil.Compute[uint64](ctx, nil, nil)), matrix.ErrShape},
		{fault(pencil.Reduce(ctx, new(pencil.Matrix[uint64]), nil)), matrix.ErrShape},
		{pencil.Verify[uint64](nil, nil), matrix.ErrShape},
		{fault(pencil.Compute(ended, a, nil)), context.Canceled},
		{fault(pencil.Reduce(ended, a, nil)), context.Canceled},
		{fault(pencil.Compute(ctx, a, &pencil.Options{MemoryLimit: 100})), matrix.ErrTooLarge},
	} {
		if !errors.Is(c[0], c[1]) || !strings.HasPrefix(c[0].Error(), "pencil: ") {
			t.Errorf("case %d: got %v, want %v", k, c[0], c[1])
		}
	}
}

func TestEmptyShapes(t *testing.T) {
	for _, shape := range [][2]int{{0, 0}, {0, 2}, {2, 0}, {2, 3}} {
		r := solve(t, testutil.Must(pencil.FromTerms(q, shape[0], shape[1], nil)), nil)
		same(t, "left indices", r.Left, make([]int, shape[0]))
		same(t, "right indices", r.Right, make([]int, shape[1]))
		if !r.Exact || len(r.Degrees) > 0 || (r.Index == 0) != (shape == [2]int{}) {
			t.Errorf("%v: %v", shape, r)
		}
	}
}

// Over GF(2) the determinant s² + s vanishes at every value of s, and so does x² + x at every value of x.
func TestNoGoodValueInTheField(t *testing.T) {
	for _, f := range []field.Field[uint64]{smallFields[0], smallFields[2]} {
		for _, text := range []string{"[[s^5 + s^2, 0], [0, s^2 + s]]", "[[(x^4 + x)*s^5, 1], [0, s^2 + s]]"} {
			r := solve(t, testutil.Must(pencil.Parse(text, f)), nil)
			if same(t, "degrees", r.Degrees, []int{5, 7}); !r.Exact {
				t.Errorf("%v", r)
			}
		}
	}
}
