package pencil_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func drawRandom(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
}

func drawForm(random *rand.Rand, singular bool) kronecker {
	list := func(most, least int) (values []int) {
		for range random.IntN(most + 1) {
			values = append(values, least+random.IntN(4))
		}
		slices.Sort(values)
		return values
	}
	form := kronecker{finite: random.IntN(4), infinite: list(3, 1)}
	slices.Reverse(form.infinite)
	if singular {
		form.left, form.right = list(2, 0), list(2, 0)
	}
	return form
}

func checkPlanted[E any](t tester, f field.Field[E], random *rand.Rand, form kronecker) {
	a := plant(f, random, form)
	result := solve(t, a, nil)
	same(t, "blocks at infinity", result.Infinite, form.infinite)
	same(t, "left indices", result.Left, form.left)
	same(t, "right indices", result.Right, form.right)
	regular, index := len(form.left)+len(form.right) == 0, pencil.None
	if regular {
		index = slices.Max(append([]int{0}, form.infinite...))
	}
	if !result.Exact || result.Regular != regular || result.Index != index || result.Freedom != form.finite {
		t.Fatalf("for %+v over %v: %v", form, f, result)
	}
	if regular {
		checkReduction(t, a, random)
	}
}

func TestPlantedKroneckerForms(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := drawRandom(t)
		form := drawForm(random, random.IntN(3) > 0)
		checkPlanted(t, q, random, form)
		checkPlanted(t, smallFields[random.IntN(len(smallFields))], random, form)
	})
}

func TestLongMinimalIndex(t *testing.T) {
	// One block of index n − 1 beside one finite eigenvalue: too long for a chain, and not forced.
	const n = 60
	var rows []string
	for i := range n {
		row := slices.Repeat([]string{"0"}, n+1)
		row[i], row[i+1] = "1", "s"
		if i == n-1 {
			row[i], row[i+1] = "0", "s - 2"
		}
		rows = append(rows, strings.Join(row, ", "))
	}
	a := parse(strings.Join(rows, "\n"))
	result := solve(t, a, nil)
	same(t, "right indices", result.Right, []int{n - 1})
	if !result.Exact || result.Freedom != 1 || result.Proof.Right != nil {
		t.Errorf("got %v", result)
	}
}

// drawMatrix returns a small matrix in which much cancels: its numbers are a
// product of two sparse matrices. Each parameter is in so many terms.
func drawMatrix[E any](f field.Field[E], random *rand.Rand, rows, cols, parameters, uses int) *pencil.Matrix[E] {
	degree, inner := 1+random.IntN(2), 1+random.IntN(5)
	var terms []pencil.Term[E]
	for range inner {
		var left, right []pencil.Term[E]
		for range 3 {
			coef := f.Element(1 + random.Uint64N(2))
			left = append(left, pencil.Term[E]{Row: random.IntN(rows), Power: random.IntN(degree), Coef: coef})
			right = append(right, pencil.Term[E]{Col: random.IntN(cols), Power: random.IntN(2)})
		}
		for _, l := range left {
			for _, r := range right {
				terms = append(terms, pencil.Term[E]{Row: l.Row, Col: r.Col, Power: l.Power + r.Power, Coef: l.Coef})
			}
		}
	}
	for k := range parameters * uses {
		terms = append(terms, pencil.Term[E]{
			Row: random.IntN(rows), Col: random.IntN(cols), Power: random.IntN(degree + 1), Coef: f.One(),
			Parameters: map[string]int{fmt.Sprint("x", k/uses): 1},
		})
	}
	return testutil.Must(pencil.FromTerms(f, rows, cols, terms))
}

func checkMinors[E any](t tester, a *pencil.Matrix[E], random *rand.Rand, provable bool) {
	_, cols := a.Dims()
	result := solve(t, a, nil)
	same(t, "degrees", result.Degrees, allMinors(a.Field(), entriesOf(a, randomValues(random, a)), cols))
	if provable && !result.DegreesExact() || result.ErrorBound > 0x1p-64 {
		t.Fatalf("%v, for\n%v", result, a)
	}
	if len(a.Parameters()) == 0 && !result.Exact {
		t.Fatalf("%v, for\n%v", result, a)
	}
	fooled := !slices.Equal(result.Pattern.Degrees, result.Degrees)
	if fooled != (result.Pattern.Cancellations != nil) {
		t.Fatalf("the cancellations do not go with %v, for\n%v", result, a)
	}
	quick := solve(t, a, &pencil.Options{Quick: true})
	same(t, "quick answer", slices.Concat(quick.Degrees, quick.Left, quick.Right),
		slices.Concat(result.Degrees, result.Left, result.Right))
	if result.Regular {
		checkReduction(t, a, random)
	}
}

func TestAgainstAllMinors(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		random := drawRandom(t)
		rows, cols := 1+random.IntN(5), 1+random.IntN(5)
		if random.IntN(2) == 0 {
			cols = rows
		}
		checkMinors(t, drawMatrix(q, random, rows, cols, 0, 1), random, true)
		checkMinors(t, drawMatrix(q, random, rows, cols, random.IntN(5), 1), random, true)
		checkMinors(t, drawMatrix(q, random, rows, cols, random.IntN(3), 3), random, false)
		checkMinors(t, drawMatrix(smallFields[random.IntN(3)], random, rows, cols, 0, 1), random, true)
	})
}

// The values of parameters over a small field lie in an extension.
func TestMixedOverSmallFields(t *testing.T) {
	pairs := [][2]field.Field[uint64]{
		{smallFields[0], testutil.Must(field.NewGalois(2, 40))},
		{smallFields[1], testutil.Must(field.NewGalois(3, 25))},
	}
	testutil.Check(t, func(t *rapid.T) {
		random := drawRandom(t)
		pair, rows, cols, seed := pairs[random.IntN(2)], 1+random.IntN(4), 1+random.IntN(4), random.Uint64()
		var a [2]*pencil.Matrix[uint64]
		for k, f := range pair {
			a[k] = drawMatrix(primeOnly{f}, rand.New(rand.NewPCG(seed, 0)), rows, cols, 3, 1)
		}
		small := testutil.Must(pencil.Parse(textOf(a[0]), pair[0]))
		result := solve(t, small, nil)
		same(t, "degrees", result.Degrees, allMinors(pair[1], entriesOf(a[1], drawFrom(random, pair[1], a[1])), cols))
		same(t, "upper bounds", result.Upper, result.Degrees)
	})
}

// primeOnly numbers only the elements of the prime field.
type primeOnly struct{ field.Field[uint64] }

func (f primeOnly) Element(index uint64) uint64 { return index % f.Characteristic().Uint64() }

func drawFrom(random *rand.Rand, f field.Field[uint64], a *pencil.Matrix[uint64]) map[string]uint64 {
	values := map[string]uint64{}
	for _, name := range a.Parameters() {
		values[name] = f.Element(random.Uint64())
	}
	return values
}

func textOf[E any](a *pencil.Matrix[E]) string {
	return "[[" + strings.ReplaceAll(a.String(), "\n", "], [") + "]]"
}

// The pattern's estimate is the truth for the matrix with a parameter in each term.
func TestEstimateIsGeneric(t *testing.T) {
	f := smallFields[3]
	testutil.Check(t, func(t *rapid.T) {
		random := drawRandom(t)
		rows, cols := 1+random.IntN(5), 1+random.IntN(5)
		a := drawMatrix(f, random, rows, cols, 0, 1)
		entries := entriesOf(a, nil)
		for _, coefficients := range slices.Concat(entries...) {
			for k := range coefficients {
				coefficients[k] = f.Mul(coefficients[k], f.Element(random.Uint64()))
			}
		}
		same(t, "estimate", solve(t, a, nil).Pattern.Degrees, allMinors(f, entries, cols))
	})
}

// checkReduction checks a reduction with its verifier, and then at a point by other means.
func checkReduction[E any](t tester, a *pencil.Matrix[E], random *rand.Rand) {
	reduction, err := pencil.Reduce(ctx, a, nil)
	if err == nil {
		err = pencil.VerifyReduction(a, reduction)
	}
	if err != nil {
		t.Fatalf("%v, for\n%v", err, a)
	}
	before, after := solve(t, a, nil), solve(t, reduction.System, nil)
	if after.Freedom != before.Freedom || a.Degree() <= 1 && after.Index != min(before.Index, 1) {
		t.Fatalf("before: %v\nafter: %v", before, after)
	}
	f, values := a.Field(), randomValues(random, a)
	at := func(m *pencil.Matrix[E], s E) *matrix.Dense[E] {
		sum := testutil.Must(m.Coefficient(m.Degree(), values))
		for power := m.Degree() - 1; power >= 0; power-- {
			sum = sum.Scale(s).Add(testutil.Must(m.Coefficient(power, values)))
		}
		return sum
	}
	s := f.Element(1 + random.Uint64N(1000))
	u := at(reduction.Transform, s)
	if !u.Mul(at(a, s)).Equal(at(reduction.System, s)) {
		t.Fatalf("U·A is not the new system, for\n%v", a)
	}
	if det := u.Det(); f.IsZero(det) || !f.Equal(det, at(reduction.Transform, f.Zero()).Det()) {
		t.Fatalf("U is not unimodular, for\n%v", a)
	}
}
