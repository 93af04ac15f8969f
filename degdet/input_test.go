package degdet_test

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func failure[T any](_ T, err error) error { return err }

func TestBadInput(t *testing.T) {
	graph := func(rows, cols int, edges ...[2]int) *matrix.Space[uint64] {
		return testutil.Must(matrix.Bipartite(large, rows, cols, edges))
	}
	square, wide, identity := graph(2, 2, [2]int{0, 0}, [2]int{1, 1}), graph(2, 3), matrix.Identity(large, 4)
	blocks := func(a *matrix.Space[uint64]) error {
		return failure(degdet.ComputeTwoMatching(background, a, make([]int64, a.Vars()), nil))
	}
	for _, c := range []struct {
		err, kind error
		text      string
	}{
		{failure(degdet.Compute[uint64](background, nil, nil, nil)), matrix.ErrShape, "nil"},
		{failure(degdet.Compute(background, wide, nil, nil)), matrix.ErrShape, "2×3"},
		{failure(degdet.Compute(background, square, []int64{1}, nil)), matrix.ErrShape, "1 costs for 2 variables"},
		{failure(degdet.ComputeBig(background, square, []*big.Int{big.NewInt(1), nil}, nil)), matrix.ErrShape, "cost 1 is nil"},
		{failure(degdet.Compute(background, square, []int64{1, 2}, &degdet.Options{Method: 3})), degdet.ErrArgument, "Method(3)"},
		{degdet.Verify(wide, nil, &result{}), matrix.ErrShape, "2×3"},
		{degdet.VerifyBig(square, nil, &result{}), matrix.ErrShape, "0 costs"},
		{blocks(wide), matrix.ErrShape, "2×3"},
		{blocks(graph(3, 3)), matrix.ErrShape, "3 rows"},
		{blocks(square), matrix.ErrShape, "variables 0 and 1"},
		{blocks(testutil.Must(matrix.NewSpace(identity))), matrix.ErrShape, "blocks [0 0] and [1 1]"},
		{blocks(testutil.Must(matrix.NewAffineSpace(identity))), matrix.ErrShape, "constant"},
		{degdet.VerifyTwoMatching(square, []int64{1, 2}, nil), matrix.ErrShape, "variables 0 and 1"},
		{failure(degdet.Compute(background, graph(1e9, 1e9), nil, nil)), matrix.ErrTooLarge, "memory"},
	} {
		if !errors.Is(c.err, c.kind) || !strings.HasPrefix(c.err.Error(), "degdet: ") || !strings.Contains(c.err.Error(), c.text) {
			t.Errorf("got %v, want %v about %q", c.err, c.kind, c.text)
		}
	}
}

func TestSmallestSpaces(t *testing.T) {
	for _, method := range methods {
		opts := &degdet.Options{Method: method, Vertex: true}
		expect(t, certified(t, over(rationals, integerSpace{vars: 1}), []int64{5}, opts), 0, true)
		expect(t, certified(t, over(rationals, integerSpace{n: 1, vars: 1}), []int64{5}, opts), 0, false)
		// In 1 + x·t^c the constant term wins if c is negative.
		a := over(rationals, integerSpace{1, 1, []matrix.Term[int64]{{Var: matrix.Constant, Coef: 1}, {Coef: 1}}})
		expect(t, certified(t, a, []int64{5}, opts), 5, true)
		r := certified(t, a, []int64{-5}, opts)
		if expect(t, r, 0, true); r.Vertex.Constant != 1 {
			t.Errorf("the constant term is used %d times", r.Vertex.Constant)
		}
	}
	if m := certifiedTwoMatching(t, over(large, integerSpace{}), nil); m.Rank != 0 || m.Weight.Sign() != 0 {
		t.Errorf("empty 2-matching: %+v", m)
	}
}

func TestLimits(t *testing.T) {
	source := planted.New(large, 1)
	a, costs := denseSkew(source, 21, 30), randomCosts(source.Rand, 30, 100)
	r := certified(t, a, costs, nil)
	block := partitioned(matrix.Identity(large, 2))
	matching := certifiedTwoMatching(t, block, []int64{1})
	cancelled, cancel := context.WithCancel(background)
	cancel()
	tight := &degdet.Options{MemoryLimit: 5000}
	for _, c := range []struct{ err, kind error }{
		{failure(degdet.Compute(cancelled, a, costs, nil)), context.Canceled},
		{degdet.VerifyContext(cancelled, a, costs, r, nil), context.Canceled},
		{degdet.VerifyTwoMatchingContext(cancelled, block, []int64{1}, matching, nil), context.Canceled},
		{failure(degdet.Compute(background, a, costs, tight)), matrix.ErrTooLarge},
		{degdet.VerifyContext(background, a, costs, r, tight), matrix.ErrTooLarge},
	} {
		if !errors.Is(c.err, c.kind) || errors.Is(c.err, degdet.ErrCertificate) {
			t.Errorf("got %v, want %v", c.err, c.kind)
		}
	}

	// A million phases would take many minutes.
	long := make([]*big.Int, len(costs))
	for k, cost := range costs {
		long[k] = new(big.Int).Lsh(big.NewInt(cost), 1<<20)
	}
	brief, cancel := context.WithTimeout(background, 50*time.Millisecond)
	defer cancel()
	if _, err := degdet.ComputeBig(brief, a, long, nil); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("past the deadline: %v", err)
	}
}

func TestInputIsSharedAndKept(t *testing.T) {
	build := func() *matrix.Space[*big.Rat] { return denseSkew(planted.New(rationals, 1), 3, 4) }
	a, costs := build(), []*big.Int{big.NewInt(4), big.NewInt(3), big.NewInt(2), big.NewInt(-1)}
	var group sync.WaitGroup
	for _, method := range methods {
		group.Go(func() {
			r, err := degdet.ComputeBig(background, a, costs, &degdet.Options{Method: method, Vertex: true})
			if err != nil || r.Degree.Int64() != 9 {
				t.Errorf("%v: %v, %v", method, r, err)
				return
			}
			for _, value := range append(append(r.Alpha, r.Beta...), r.Degree) {
				value.SetInt64(77)
			}
		})
	}
	group.Wait()
	for k, want := range []int64{4, 3, 2, -1} {
		if costs[k].Int64() != want {
			t.Errorf("cost %d became %v", k, costs[k])
		}
	}
	if !a.Equal(build()) {
		t.Error("the space changed")
	}
}
