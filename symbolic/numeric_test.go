package symbolic_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/edmonds/edmonds/symbolic"
)

// numeric is a formula with its value in floating point, at one generic point.
type numeric struct {
	text  string
	value complex128
}

// numericPool returns many short formulas, among which equal values are common.
func numericPool(random *rand.Rand, size int) (pool []numeric) {
	const x, y = 0.7310585786, 1.2840254167
	angles := []numeric{
		{"0", 0}, {"x", x}, {"2*x", 2 * x}, {"y - x", y - x}, {"I*x", x * 1i}, {"1", 1},
		{"pi*x/(x + y)", math.Pi * x / (x + y)}, {"-pi*y/(x + y)", -math.Pi * y / (x + y)},
	}
	functions := []struct {
		name  string
		value func(complex128) complex128
	}{{"sin", cmplx.Sin}, {"cos", cmplx.Cos}, {"exp", cmplx.Exp}, {"cosh", cmplx.Cosh}, {"sinh", cmplx.Sinh}}
	factor := func() numeric {
		if random.IntN(4) == 0 {
			above, below := random.IntN(13)-4, 1+random.IntN(4)
			return numeric{fmt.Sprintf("sqrt(%d/%d)", above, below), cmplx.Sqrt(complex(float64(above)/float64(below), 0))}
		}
		angle, f, twelfths := angles[random.IntN(len(angles))], functions[random.IntN(len(functions))], random.IntN(24)
		shift, value := "pi", complex(math.Pi*float64(twelfths)/12, 0)
		if len(f.name) == 4 || f.name == "exp" {
			shift, value = "I*pi", value*1i
		}
		return numeric{fmt.Sprintf("%s(%s + %d*%s/12)", f.name, angle.text, twelfths, shift), f.value(angle.value + value)}
	}
	for range size {
		a, b := factor(), factor()
		pool = append(pool, a, numeric{a.text + "*" + b.text, a.value * b.value})
	}
	return pool
}

// Two formulas must be equal just if floating point says so. Each is compared with the
// one whose magnitude is nearest, which is often its negative or its conjugate.
func TestAgreesWithFloatingPoint(t *testing.T) {
	pool := numericPool(rand.New(rand.NewPCG(7, 8)), 3000)
	counts := map[bool]int{}
	for _, a := range pool[:200] {
		nearest, distance := numeric{}, math.Inf(1)
		for _, b := range pool {
			if d := math.Abs(cmplx.Abs(a.value) - cmplx.Abs(b.value)); d < distance && b.text != a.text {
				nearest, distance = b, d
			}
		}
		text, equal := "[["+a.text+" - "+nearest.text+"]]", cmplx.Abs(a.value-nearest.value) < 1e-11
		r := must(symbolic.Rank(t.Context(), parse(text), &symbolic.Options{Quick: true}))
		if counts[equal]++; equal != (r.Rank == 0) {
			t.Errorf("%s is about %v, but has %v", text, a.value-nearest.value, r)
		}
	}
	if counts[true] < 20 || counts[false] < 20 {
		t.Errorf("too few of one kind: %v", counts)
	}
}
