package kernel

import (
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
)

// extension multiplies matrices over an extension of degree k as polynomials
// whose coefficients are matrices over the base, on the base's own kernel.
type extension[B any] struct {
	plain[[]B]
	base    *Engine[B]
	modulus []B
}

func newExtension[B any](f *field.Extension[B]) *extension[B] {
	return &extension[B]{plain: plain[[]B]{f}, base: New(f.Base(), nil), modulus: f.Modulus()}
}

func (x *extension[B]) mulAdd(env *work.Env, c, a, b Mat[[]B], subtract bool) {
	base, degree, width := x.base.With(env), len(x.modulus)-1, c.Cols
	// The coefficients of b stand side by side, so one product takes a
	// coefficient of a through all of them.
	right := base.Blank(b.Rows, degree*width)
	for power := range degree {
		copyCoefficient(right.ColRange(power*width, (power+1)*width), b, power)
	}
	env.Ranges(c.Rows, 256, 0, func(low, high int) {
		left := base.Blank(high-low, a.Cols)
		product := base.Zeros(high-low, (2*degree-1)*width)
		for power := range degree {
			copyCoefficient(left, a.RowRange(low, high), power)
			base.accumulate(product.ColRange(power*width, (power+degree)*width), left, right, subtract)
		}
		for i := range product.Rows {
			x.reduceInto(c.Row(low+i), product.Row(i))
		}
	})
}

func copyCoefficient[B any](dst Mat[B], src Mat[[]B], power int) {
	for i := range src.Rows {
		for j, element := range src.Row(i) {
			dst.Set(i, j, element[power])
		}
	}
}

// reduceInto adds a row of unreduced polynomials, stored power by power, to dst.
func (x *extension[B]) reduceInto(dst [][]B, row []B) {
	degree, width := len(x.modulus)-1, len(dst)
	coefficient := func(power int) []B { return row[power*width:][:width] }
	for power := 2*degree - 2; power >= degree; power-- {
		for offset, value := range x.modulus[:degree] {
			x.base.AddScaled(coefficient(power-degree+offset), coefficient(power), x.base.Neg(value))
		}
	}
	sums := make([]B, degree*width)
	for j, old := range dst {
		sum := sums[j*degree:][:degree:degree]
		for power := range sum {
			sum[power] = x.base.Add(old[power], row[power*width+j])
		}
		dst[j] = sum
	}
}
