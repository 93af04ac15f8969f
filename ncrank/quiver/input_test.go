package quiver_test

import (
	"context"
	"io"
	"math"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/quiver"
)

type (
	arrow = quiver.Arrow[uint64]
	maps  = [][]*matrix.Dense[uint64]
)

func TestNewRefusesBadInput(t *testing.T) {
	f := prime(5)
	one, lines := matrix.Identity(f, 1), []int{1, 1, 1, 1}
	build := func(dims []int, arrows ...arrow) error { return second(quiver.New(f, dims, arrows)) }
	wantError(t, second(quiver.New[uint64](nil, nil, nil)), matrix.ErrField, "nil")
	wantError(t, build([]int{1, -2}), matrix.ErrShape, "vertex 1 has dimension -2")
	wantError(t, build([]int{1 << 30}), matrix.ErrTooLarge, "vertex 0")
	wantError(t, build(lines, arrow{0, 4, one}), matrix.ErrShape, "arrow 0 goes from 0 to 4")
	wantError(t, build(lines, arrow{-1, 0, one}), matrix.ErrShape, "arrow 0 goes from -1")
	wantError(t, build(lines, arrow{0, 1, nil}), matrix.ErrShape, "missing")
	wantError(t, build(lines, arrow{0, 1, new(matrix.Dense[uint64])}), matrix.ErrShape, "missing")
	wantError(t, build([]int{2, 1}, arrow{0, 1, matrix.NewDense(f, 2, 1, nil)}), matrix.ErrShape, "must be 1×2")
	wantError(t, build(lines, arrow{0, 1, matrix.Identity(prime(7), 1)}), matrix.ErrField, "GF(7)")
	wantError(t, build(lines, arrow{0, 1, one}, arrow{1, 2, one}, arrow{2, 1, one}, arrow{2, 3, one}),
		quiver.ErrArgument, "cycle 2 → 1 → 2")
}

func TestGridsRefuseBadInput(t *testing.T) {
	f := prime(5)
	one, square := matrix.Identity(f, 1), [][]int{{1, 1}, {1, 1}}
	wantError(t, second(quiver.Grid(f, [][]int{{1, 1}, {1}}, nil, nil)), matrix.ErrShape, "row 1")
	wantError(t, second(quiver.Grid(f, [][]int{{1, -1}}, nil, nil)), matrix.ErrShape, "(0, 1)")
	wantError(t, second(quiver.Grid(f, square, maps{{one, one}}, nil)), matrix.ErrShape, "right[0][1] leaves")
	wantError(t, second(quiver.Grid(f, square, nil, maps{{nil, matrix.Identity(f, 2)}})), matrix.ErrShape, "down[0][1]")
	wantError(t, second(quiver.Grid(f, square, maps{{one}}, maps{{nil, one}})), quiver.ErrArgument, "commute")
	origin, later := [][2]int{{0, 0}}, [][2]int{{0, 1}}
	wantError(t, second(quiver.Presented(2, 2, later, origin, one)), quiver.ErrArgument, "generator 0")
	wantError(t, second(quiver.Presented(2, 2, origin, nil, one)), matrix.ErrShape, "must be 1×0")
	wantError(t, second(quiver.Presented[uint64](2, 2, nil, nil, nil)), matrix.ErrShape, "missing")
	wantError(t, second(quiver.Presented(-1, 2, origin, later, one)), matrix.ErrShape, "-1×2")
	wantError(t, second(quiver.Presented(1<<30, 1<<30, origin, later, one)), matrix.ErrTooLarge, "memory")
}

// Grid checks that the squares of a presented module commute, and the dimensions are those of a cokernel.
func TestPresentedIsAGrid(t *testing.T) {
	const height, width = 3, 4
	s := planted.New(prime(3), 1)
	generators, relations := [][2]int{{0, 0}, {-1, 1}, {1, 0}, {1, 1}}, [][2]int{{1, 1}, {2, 1}, {1, 3}, {9, 9}}
	coefficients := s.Invertible(4)
	r := must(quiver.Presented(height, width, generators, relations, coefficients))
	want := [][]int{{1, 2, 2, 2}, {2, 3, 3, 2}, {2, 2, 2, 1}}
	right, down := make(maps, height), make(maps, height)
	for _, a := range r.Arrows() {
		own := &down[a.From/width]
		if a.To == a.From+1 {
			own = &right[a.From/width]
		}
		*own = append(*own, a.Map)
	}
	grid := must(quiver.Grid(s.Field, want, right, down))
	theta := unit(height*width, width+1)
	presented, built := filter(t, r, theta, nil), filter(t, grid, theta, nil)
	if diff := cmp.Diff(presented.Subrepresentations, built.Subrepresentations); diff != "" {
		t.Error(diff)
	}
}

func TestSearchesRefuseBadInput(t *testing.T) {
	r, theta := kroneckerBlock(prime(2), 9, 10), []int64{1, 0}
	search := func(theta, kappa []int64, opts *quiver.Options) error {
		return second(quiver.HarderNarasimhan(background, r, theta, kappa, opts))
	}
	wantError(t, search(nil, nil, nil), matrix.ErrShape, "theta has 0 entries")
	wantError(t, search(theta, []int64{1}, nil), matrix.ErrShape, "kappa has 1 entries")
	wantError(t, search(theta, []int64{1, 0}, nil), quiver.ErrArgument, "0 at vertex 1")
	wantError(t, search(theta, nil, &quiver.Options{Budget: -1}), quiver.ErrArgument, "budget")
	wantError(t, search(theta, nil, &quiver.Options{Budget: 1}), quiver.ErrUndecided, "[9 10]")
	wantError(t, search(theta, nil, &quiver.Options{MemoryLimit: 100}), matrix.ErrTooLarge, "memory")
	wantError(t, second(quiver.Semistable(background, r, theta, nil)), quiver.ErrArgument, "has 9")
	wantError(t, second(quiver.Semistable(background, r, make([]*big.Int, 2), nil)), quiver.ErrArgument, "nil")
	wantError(t, second(quiver.Skyscraper(background, r, []int64{-1, 1}, nil)), quiver.ErrArgument, "kappa")
	wantError(t, second(quiver.Skyscraper(background, kroneckerBlock(rationals, 9, 10), nil,
		&quiver.Options{Budget: 1})), quiver.ErrUndecided, "[9 10]")
	wantError(t, quiver.Verify(r, nil, nil, nil), matrix.ErrShape, "theta")
	wantError(t, quiver.VerifyStability(r, theta, nil), quiver.ErrArgument, "has 9")
	wantError(t, quiver.VerifySkyscraper(r, theta, nil), quiver.ErrArgument, "kappa")
	cancelled, cancel := context.WithCancel(background)
	cancel()
	wantError(t, second(quiver.HarderNarasimhan(cancelled, r, theta, nil, nil)), context.Canceled, "")
	wantError(t, quiver.VerifyContext(cancelled, r, theta, nil, nil, nil), context.Canceled, "")
	for _, r := range []*quiver.Representation[uint64]{nil, {}} {
		for _, err := range []error{
			second(quiver.HarderNarasimhan(background, r, nil, nil, nil)), quiver.Verify(r, nil, nil, nil),
			second(quiver.Semistable(background, r, theta, nil)), quiver.VerifyStability(r, theta, nil),
			second(quiver.Skyscraper(background, r, nil, nil)), quiver.VerifySkyscraper(r, nil, nil),
			quiver.Write(io.Discard, r),
		} {
			wantError(t, err, matrix.ErrShape, "representation")
		}
	}
}

func TestNothing(t *testing.T) {
	for _, dims := range [][]int{nil, {0, 0}} {
		r, weight := must(quiver.New(rationals, dims, nil)), make([]int64, len(dims))
		wantFactors(t, filter(t, r, weight, nil).Factors, nil)
		result := must(quiver.Semistable(background, r, weight, nil))
		if err := quiver.VerifyStability(r, weight, result); err != nil || !result.Semistable {
			t.Errorf("%v, error %v", result, err)
		}
		if err := quiver.VerifySkyscraper(r, nil, must(quiver.Skyscraper(background, r, nil, nil))); err != nil {
			t.Error(err)
		}
	}
}

func TestExtremeWeights(t *testing.T) {
	s := planted.New(prime(2), 1)
	r := hiddenSum(s, []*quiver.Representation[uint64]{kroneckerBlock(s.Field, 2, 3), kroneckerBlock(s.Field, 2, 1)})
	result := filter(t, r, []int64{math.MaxInt64, math.MinInt64}, []int64{math.MaxInt64, 1})
	wantFactors(t, result.Factors, [][]int{{2, 1}, {2, 3}})
}

// Modulo the first prime the map is zero, and modulo the second it has no value.
func TestUnluckyPrimes(t *testing.T) {
	entry := new(big.Rat).SetFrac64(int64(modular.Prime(0).Modulus()), int64(modular.Prime(1).Modulus()))
	arrows := []quiver.Arrow[*big.Rat]{{From: 0, To: 1, Map: matrix.NewDense(rationals, 1, 1, []*big.Rat{entry})}}
	r := must(quiver.New(rationals, []int{1, 1}, arrows))
	wantFactors(t, filter(t, r, []int64{1, 0}, nil).Factors, [][]int{{1, 1}})
	if result := must(quiver.Semistable(background, r, []int64{1, -1}, nil)); !result.Semistable {
		t.Error(result)
	}
}

// manyPaths returns a chain with so many pairs of arrows, and so 2^links paths. It is the sum of a
// part on which all of them are invertible, and of a line that they kill halfway.
func manyPaths(links int) *quiver.Representation[uint64] {
	s := planted.New(prime(2), 1)
	var parts [2][]arrow
	var dims [2][]int
	for v := range links + 1 {
		dims[0], dims[1] = append(dims[0], 2), append(dims[1], 1)
		for k := 0; k < 2 && v < links; k++ {
			parts[0] = append(parts[0], arrow{v, v + 1, s.Invertible(2)})
			parts[1] = append(parts[1], arrow{v, v + 1, s.OfRank(1, 1, min(1, max(v-links/2, links/2-v)))})
		}
	}
	return hiddenSum(s, []*quiver.Representation[uint64]{
		must(quiver.New(s.Field, dims[0], parts[0])), must(quiver.New(s.Field, dims[1], parts[1])),
	})
}

func TestManyPaths(t *testing.T) {
	const links = 40
	want := [][]int{make([]int, links+1), make([]int, links+1), make([]int, links+1)}
	for v := range links + 1 {
		want[1][v] = 2
		if v <= links/2 {
			want[0][v] = 1
		} else {
			want[2][v] = 1
		}
	}
	wantFactors(t, filter(t, manyPaths(links), unit(links+1, 0), nil).Factors, want)
}
