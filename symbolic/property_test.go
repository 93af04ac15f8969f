package symbolic_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/cmplx"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/symbolic"
)

// polynomial is the tests' own arithmetic: integer coefficients by the exponents of
// x, y and z.
type polynomial map[[3]int]int64

func (p polynomial) plus(q polynomial, sign int64) polynomial {
	sum := polynomial{}
	for monomial, coef := range p {
		sum[monomial] = coef
	}
	for monomial, coef := range q {
		sum[monomial] += sign * coef
	}
	return sum
}

func (p polynomial) times(q polynomial) polynomial {
	product := polynomial{}
	for m, a := range p {
		for n, b := range q {
			product[[3]int{m[0] + n[0], m[1] + n[1], m[2] + n[2]}] += a * b
		}
	}
	return product
}

func (p polynomial) isZero(characteristic int64) bool {
	for _, coef := range p {
		if characteristic == 0 && coef != 0 || characteristic > 0 && coef%characteristic != 0 {
			return false
		}
	}
	return true
}

func (p polynomial) formula() *symbolic.Formula {
	var monomials [][3]int
	for monomial := range p {
		monomials = append(monomials, monomial)
	}
	slices.SortFunc(monomials, func(a, b [3]int) int { return slices.Compare(a[:], b[:]) })
	var terms []*symbolic.Formula
	for _, m := range monomials {
		terms = append(terms, symbolic.MustParse(fmt.Sprintf("%d*x^%d*y^%d*z^%d", p[m], m[0], m[1], m[2])))
	}
	return symbolic.Sum(terms...)
}

func drawPolynomials(t *rapid.T, rows, cols int) [][]polynomial {
	a := make([][]polynomial, rows)
	for i := range a {
		for range cols {
			p := polynomial{}
			for range rapid.IntRange(0, 2).Draw(t, "terms") {
				m := rapid.IntRange(0, 11).Draw(t, "monomial")
				p[[3]int{m % 3, m / 3 % 2, m / 6}] = rapid.Int64Range(-2, 2).Draw(t, "coefficient")
			}
			a[i] = append(a[i], p)
		}
	}
	return a
}

func multiply(a, b [][]polynomial, cols int) [][]polynomial {
	product := make([][]polynomial, len(a))
	for i := range a {
		product[i] = make([]polynomial, cols)
		for j := range cols {
			for k := range b {
				product[i][j] = product[i][j].plus(a[i][k].times(b[k][j]), 1)
			}
		}
	}
	return product
}

func matrixOf[E any](f field.Field[E], a [][]polynomial) *symbolic.Matrix[E] {
	rows := make([][]*symbolic.Formula, len(a))
	for i := range a {
		for _, p := range a[i] {
			rows[i] = append(rows[i], p.formula())
		}
	}
	return must(symbolic.NewMatrix(f, rows))
}

// determinant expands the minor on two sets, given as bits, along its first row.
func determinant(a [][]polynomial, rows, cols uint) polynomial {
	if rows == 0 {
		return polynomial{{}: 1}
	}
	i, sum, sign := bits.TrailingZeros(rows), polynomial{}, int64(1)
	for j := range a[i] {
		if cols>>j&1 == 1 {
			sum = sum.plus(a[i][j].times(determinant(a, rows&^(1<<i), cols&^(1<<j))), sign)
			sign = -sign
		}
	}
	return sum
}

// minorRanks expands every minor, and returns a function for the rank of any submatrix.
func minorRanks(a [][]polynomial, characteristic int64) func(rows, cols uint) int {
	var nonzero [][2]uint
	for rows := range uint(1) << len(a) {
		for cols := range uint(1) << len(a[0]) {
			if bits.OnesCount(rows) == bits.OnesCount(cols) && !determinant(a, rows, cols).isZero(characteristic) {
				nonzero = append(nonzero, [2]uint{rows, cols})
			}
		}
	}
	return func(rows, cols uint) (rank int) {
		for _, minor := range nonzero {
			if minor[0]&^rows == 0 && minor[1]&^cols == 0 {
				rank = max(rank, bits.OnesCount(minor[0]))
			}
		}
		return rank
	}
}

func setOf(list []int) (set uint) {
	for _, k := range list {
		set |= 1 << k
	}
	return set
}

const everything = ^uint(0)

// checkDependences holds the lists for one side against the ranks of all its subsets.
func checkDependences(t *rapid.T, n int, rankOf func(uint) int, dependent, minimal []int) {
	for k := range n {
		if want := rankOf(everything&^(1<<k)) == rankOf(everything); slices.Contains(dependent, k) != want {
			t.Fatalf("%d is wrongly in or out of %v", k, dependent)
		}
	}
	if (len(minimal) == 0) != (rankOf(everything) == n) ||
		len(minimal) > 0 && rankOf(setOf(minimal)) != len(minimal)-1 {
		t.Fatalf("%v is not a dependent set", minimal)
	}
	for _, k := range minimal {
		if rankOf(setOf(minimal)&^(1<<k)) != len(minimal)-1 {
			t.Fatalf("%v is dependent without %d", minimal, k)
		}
	}
}

func checkAgainstMinors[E any](t *rapid.T, f field.Field[E]) {
	rows, cols := rapid.IntRange(1, 4).Draw(t, "rows"), rapid.IntRange(1, 4).Draw(t, "cols")
	entries := drawPolynomials(t, rows, cols)
	if inner := rapid.IntRange(0, 3).Draw(t, "inner"); inner > 0 {
		entries = multiply(drawPolynomials(t, rows, inner), drawPolynomials(t, inner, cols), cols)
	}
	a, rank := matrixOf(f, entries), minorRanks(entries, f.Characteristic().Int64())
	r := wantRank(t, a, rank(everything, everything))
	if rank(setOf(r.Rows), setOf(r.Cols)) != r.Rank {
		t.Fatalf("%v: rows %v and columns %v are dependent", a, r.Rows, r.Cols)
	}
	s := must(symbolic.Explain(context.Background(), a, nil))
	if err := symbolic.VerifyStructure(a, s); err != nil {
		t.Fatalf("%v: %v", a, err)
	}
	checkDependences(t, rows, func(set uint) int { return rank(set, everything) }, s.DependentRows, s.MinimalRows)
	checkDependences(t, cols, func(set uint) int { return rank(everything, set) }, s.DependentCols, s.MinimalCols)
	for _, b := range s.Blocks {
		determined := b.Kind == symbolic.WellDetermined || b.Kind == symbolic.Overdetermined
		if determined && setOf(b.Cols)&setOf(s.DependentCols) != 0 {
			t.Fatalf("%v: the block %v has a dependent column", a, b)
		}
		if rank(setOf(b.Rows), setOf(b.Cols)) != b.Rank {
			t.Fatalf("%v: the block %v has another rank", a, b)
		}
	}
	basis := must(symbolic.Kernel(context.Background(), a, nil))
	wantRank(t, basis, cols-r.Rank)
	wantRank(t, product(a, basis), 0)
}

func product[E any](a, b *symbolic.Matrix[E]) *symbolic.Matrix[E] {
	rows, inner := a.Dims()
	_, cols := b.Dims()
	entries := make([][]*symbolic.Formula, rows)
	for i := range entries {
		for j := range cols {
			var terms []*symbolic.Formula
			for k := range inner {
				terms = append(terms, a.At(i, k).Mul(b.At(k, j)))
			}
			entries[i] = append(entries[i], symbolic.Sum(terms...))
		}
	}
	return must(symbolic.NewMatrix(a.Field(), entries))
}

func TestAgreesWithEveryMinor(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		checkAgainstMinors(t, rationals)
		checkAgainstMinors(t, prime(rapid.SampledFrom([]uint64{2, 3}).Draw(t, "p")))
	})
}

// checkPlanted multiplies two matrices that each hold a triangle with a nonzero
// diagonal, so the product has exactly their inner dimension as its rank.
func checkPlanted[E any](t *rapid.T, f field.Field[E]) {
	rank := rapid.IntRange(1, 5).Draw(t, "rank")
	factor := func() *symbolic.Matrix[E] {
		entries := drawPolynomials(t, rank+rapid.IntRange(0, 3).Draw(t, "more"), rank)
		for i := range rank {
			clear(entries[i][i:])
			entries[i][i] = polynomial{{1, 0, 0}: 1, {2, 0, 0}: 1} // zero at each point of GF(2)
		}
		return matrixOf(f, rapid.Permutation(entries).Draw(t, "order"))
	}
	a := product(factor(), factor().Transpose())
	wantRank(t, a, rank)
	wantRank(t, must(symbolic.Parse(a.Transpose().String(), f)), rank)
}

func TestPlantedProducts(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		switch rapid.IntRange(0, 3).Draw(t, "field") {
		case 0:
			checkPlanted(t, rationals)
		case 1:
			checkPlanted(t, prime(2))
		case 2:
			checkPlanted[uint64](t, must(field.NewGalois(2, 4)))
		default:
			checkPlanted(t, prime(1_000_003))
		}
	})
}

func drawAngle(t *rapid.T) string {
	coefficient := func(label string) string {
		above := rapid.IntRange(-3, 3).Draw(t, label)
		return fmt.Sprintf("(%d/%d)", above, rapid.SampledFrom([]int{1, 1, 2, 3, 5}).Draw(t, "below"))
	}
	return fmt.Sprintf("(x + %s*y + %s*x*y + %s*pi)", coefficient("y"), coefficient("x*y"), coefficient("pi"))
}

// Each law has two sides, in the angles [1] and [2].
var laws = [][2]string{
	{"sin(%[1]s + %[2]s)", "sin%[1]s*cos%[2]s + cos%[1]s*sin%[2]s"},
	{"cos(%[1]s - %[2]s)", "cos%[1]s*cos%[2]s + sin%[1]s*sin%[2]s"},
	{"tan(%[1]s + %[2]s)", "(tan%[1]s + tan%[2]s)/(1 - tan%[1]s*tan%[2]s)"},
	{"sin%[1]s + sin%[2]s", "2*sin((%[1]s + %[2]s)/2)*cos((%[1]s - %[2]s)/2)"},
	{"cos(3*%[1]s)*exp%[2]s", "(4*cos%[1]s^3 - 3*cos%[1]s)*(cosh%[2]s + sinh%[2]s)"},
	{"tanh(%[1]s + %[2]s)", "(tanh%[1]s + tanh%[2]s)/(1 + tanh%[1]s*tanh%[2]s)"},
	{"sin(%[1]s + pi/4)*sinh%[2]s", "(sin%[1]s + cos%[1]s)/sqrt(2)*(-I*sin(I*%[2]s))"},
}

func TestTrigonometricIdentities(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		law, a, b := rapid.SampledFrom(laws).Draw(t, "law"), drawAngle(t), drawAngle(t)
		difference := func(other string) string {
			return fmt.Sprintf(law[0], other, b) + " - (" + fmt.Sprintf(law[1], a, b) + ")"
		}
		if r := wantZero(t, difference(a), true); len(r.Assumptions) > 0 {
			t.Fatalf("%s: %v", difference(a), r)
		}
		slip := rapid.SampledFrom([]string{"1e-20", "pi/360", "y/1000", "x^2", "sqrt(2)*y"}).Draw(t, "slip")
		wantZero(t, difference("("+a+" + "+slip+")"), false)
	})
}

// The sum of exp(2·π·I·k²/4n) is 2·(1 + I)·√n, as floating point confirms, and is
// not its negative.
func TestSquareRootsAmongRootsOfUnity(t *testing.T) {
	for n := 2; n <= 21; n++ {
		text, value := "0", complex(0, 0)
		for k := range 4 * n {
			text += fmt.Sprintf(" + exp(I*pi*%d/%d)", k*k, 2*n)
			value += cmplx.Exp(complex(0, math.Pi*float64(k*k)/float64(2*n)))
		}
		for _, sign := range []float64{2, -2} {
			zero := cmplx.Abs(value+complex(sign, sign)*complex(math.Sqrt(float64(n)), 0)) < 1e-9
			if zero != (sign < 0) {
				t.Fatalf("the sum for %d is %v", n, value)
			}
			wantZero(t, fmt.Sprintf("%s + (%g)*(1 + I)*sqrt(%d)", text, sign, n), zero)
		}
	}
}

// drawFormula returns a formula that is defined, with shared parts.
func drawFormula(t *rapid.T) *symbolic.Formula {
	pool := []*symbolic.Formula{symbolic.Var("x"), symbolic.Var("y"), symbolic.Rat(big.NewRat(-2, 3)), symbolic.Int(5)}
	for step := range rapid.IntRange(1, 8).Draw(t, "steps") {
		a, b := pool[len(pool)-1], rapid.SampledFrom(pool).Draw(t, "other")
		if rapid.Bool().Draw(t, "swap") {
			a, b = b, a
		}
		nonzero := b.Add(symbolic.Var(fmt.Sprint("c", step)))
		pool = append(pool, rapid.SampledFrom([]*symbolic.Formula{
			a.Add(b), a.Sub(b), a.Mul(b), a.Neg(), a.Pow(2), a.Pow(1), a.Div(nonzero), nonzero.Pow(-2),
		}).Draw(t, "operation"))
	}
	return pool[len(pool)-1]
}

func wantEqual(t reporter, a, b *symbolic.Formula) {
	t.Helper()
	difference := must(symbolic.NewMatrix(rationals, [][]*symbolic.Formula{{a.Sub(b)}}))
	if r := must(symbolic.Rank(context.Background(), difference, &symbolic.Options{Quick: true})); r.Rank != 0 {
		t.Fatalf("%.200v differs from %.200v", a, b)
	}
}

func TestPrintedFormulasReadBack(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		a := drawFormula(t)
		wantEqual(t, a, symbolic.MustParse(a.String()))
	})
	wantEqual(t, symbolic.Var("x").Pow(-123456), symbolic.MustParse(symbolic.Var("x").Pow(-123456).String()))
}

// A function of two formulas adds nothing to the rank of their Jacobian.
func TestChainRule(t *testing.T) {
	testutil.Check(t, func(t *rapid.T) {
		u, v := drawFormula(t).Add(symbolic.Var("p")), drawFormula(t).Add(symbolic.Var("q"))
		w := u.Mul(v).Add(u.Pow(3).Div(v)).Sub(symbolic.Apply("f", u, v))
		wantRank(t, must(symbolic.Jacobian(rationals, []*symbolic.Formula{u, v, w}, nil)), 2)
		wantEqual(t, w.Diff("x").Diff("y"), w.Diff("y").Diff("x"))
	})
}
