package brascamplieb

import (
	"context"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

type (
	exact    = matrix.Dense[*big.Rat]
	subspace = matrix.Subspace[*big.Rat]
)

var rationals field.Field[*big.Rat] = field.Rationals{}

// A datum holds the maps that matter: those with a row and a positive exponent.
type datum struct {
	n         int
	maps      []*exact
	exponents []*big.Rat
	places    []int // where the caller has each map
}

// prepare checks the arguments that all functions share.
func prepare(ctx context.Context, maps []*exact, exponents []*big.Rat, opts *Options) (*datum, *settings, error) {
	if len(maps) == 0 {
		return nil, nil, failure(matrix.ErrShape, "there are no maps")
	}
	if len(exponents) != len(maps) {
		return nil, nil, failure(matrix.ErrShape, "there are %d maps and %d exponents", len(maps), len(exponents))
	}
	d := new(datum)
	for j, b := range maps {
		if b.Field() == nil {
			return nil, nil, failure(matrix.ErrShape, "map %d is missing", j)
		}
		if j == 0 {
			_, d.n = b.Dims()
		}
		switch _, cols := b.Dims(); {
		case !field.Same(b.Field(), rationals):
			return nil, nil, failure(matrix.ErrField, "map %d is over %v, and must be over Q", j, b.Field())
		case cols != d.n:
			return nil, nil, failure(matrix.ErrShape, "map %d has %d columns, and map 0 has %d", j, cols, d.n)
		case exponents[j] == nil || exponents[j].Sign() < 0:
			return nil, nil, failure(ErrArgument, "exponent %d is %v, and must be 0 or more", j, exponents[j])
		}
		d.include(b, exponents[j], j)
	}
	s, err := opts.resolve(ctx)
	return d, s, err
}

func (d *datum) include(b *exact, exponent *big.Rat, place int) {
	if height(b) > 0 && exponent.Sign() > 0 {
		d.maps = append(d.maps, b)
		d.exponents = append(d.exponents, exponent)
		d.places = append(d.places, place)
	}
}

func height(a *exact) int {
	rows, _ := a.Dims()
	return rows
}

// excess returns Σ pj·dims(Bj) − dim.
func (d *datum) excess(dim int, dims func(b *exact) int) *big.Rat {
	sum := big.NewRat(int64(-dim), 1)
	for j, b := range d.maps {
		term := big.NewRat(int64(dims(b)), 1)
		sum.Add(sum, term.Mul(term, d.exponents[j]))
	}
	return sum
}

// slack returns Σ pj·dim Bj·U − dim U. It is negative if U violates, and zero if U is critical.
func (d *datum) slack(s *settings, u *subspace) *big.Rat {
	columns := u.Basis().Transpose()
	return d.excess(u.Dim(), func(b *exact) int {
		s.env.Check()
		return b.Mul(columns).Rank()
	})
}

func (d *datum) denominator() *big.Int { return kernel.CommonDenominator(d.exponents) }

// star returns the datum as a representation whose vertex 0 is the domain, and the
// weight under which a subspace, with its images, weighs a multiple of −slack.
func (d *datum) star() (*quiver.Representation[*big.Rat], []*big.Int, error) {
	common := d.denominator()
	dims, weight := []int{d.n}, []*big.Int{common}
	arrows := make([]quiver.Arrow[*big.Rat], len(d.maps))
	for j, b := range d.maps {
		arrows[j] = quiver.Arrow[*big.Rat]{From: 0, To: j + 1, Map: b}
		dims = append(dims, height(b))
		weight = append(weight, new(big.Int).Neg(kernel.Numerator(d.exponents[j], common)))
	}
	r, err := quiver.New(rationals, dims, arrows)
	return r, weight, err
}
