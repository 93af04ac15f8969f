package matrix_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func ExampleSparse() {
	// The incidence matrix of a directed cycle on four vertices.
	var entries []matrix.Entry[*big.Rat]
	for edge := range 4 {
		entries = append(entries,
			matrix.Entry[*big.Rat]{Row: edge, Col: edge, Value: big.NewRat(1, 1)},
			matrix.Entry[*big.Rat]{Row: edge, Col: (edge + 1) % 4, Value: big.NewRat(-1, 1)})
	}
	a, err := matrix.NewSparse(field.Rationals{}, 4, 4, entries)
	if err != nil {
		panic(err)
	}
	rank, err := a.Rank(context.Background())
	if err != nil {
		panic(err)
	}
	kernel, err := a.Kernel(context.Background())
	if err != nil {
		panic(err)
	}
	fmt.Println(a)
	fmt.Println("rank", rank)
	for position, value := range kernel.Vector(0) {
		fmt.Printf("x%d = %s\n", position, value.RatString())
	}
	// Output:
	// 4×4 matrix over Q, nonzeros: 8
	// rank 3
	// x0 = 1
	// x1 = 1
	// x2 = 1
	// x3 = 1
}

// thinDense returns a dense matrix with about so many small entries.
func thinDense[E any](s *planted.Source[E], rows, cols, count int) *matrix.Dense[E] {
	var entries []matrix.Entry[E]
	for k := 0; k < count && rows*cols > 0; k++ {
		value := s.Field.Mul(s.Field.Element(uint64(s.IntN(4))), field.FromInt(s.Field, int64(s.IntN(5)-2)))
		entries = append(entries, matrix.Entry[E]{Row: s.IntN(rows), Col: s.IntN(cols), Value: value})
	}
	return testutil.Must(testutil.Must(matrix.NewSparse(s.Field, rows, cols, entries)).Dense())
}

func sparseAgreesWithDense[E any](t *testing.T, f field.Field[E], size int) {
	ctx := t.Context()
	testutil.Check(t, func(t *rapid.T) {
		s := planted.New(f, rapid.Uint64().Draw(t, "seed"))
		rows, inner, cols := s.IntN(size), s.IntN(size), s.IntN(size)
		d := thinDense(s, rows, inner, 2*rows).Mul(thinDense(s, inner, cols, 2*cols))
		a := testutil.Must(matrix.SparseFromDense(d))
		if got := testutil.Must(a.Rank(ctx)); got != d.Rank() {
			t.Fatalf("rank %d, want %d", got, d.Rank())
		}
		right, left := testutil.Must(a.Kernel(ctx)), testutil.Must(a.LeftKernel(ctx))
		if !right.Equal(d.Kernel()) || !left.Equal(d.Transpose().Kernel()) {
			t.Fatalf("a kernel of %v differs", d)
		}
		for _, b := range []*matrix.Dense[E]{d.Mul(thinDense(s, cols, 3, 3*cols)), thinDense(s, rows, 2, 3)} {
			x, err := a.Solve(ctx, b)
			if _, want := d.Solve(b); errors.Is(err, matrix.ErrNoSolution) != (want != nil) {
				t.Fatalf("Solve: %v, want %v", err, want)
			}
			if err == nil && (!d.Mul(x).Equal(b) || !testutil.Must(a.Mul(x)).Equal(b)) {
				t.Fatalf("%v is no solution", x)
			}
		}
		for k := range rows * cols {
			if !f.Equal(a.At(k/cols, k%cols), d.At(k/cols, k%cols)) {
				t.Fatalf("entry %d differs", k)
			}
		}
		again, read := testutil.Must(matrix.NewSparse(f, rows, cols, slices.Collect(a.Entries()))), a.Transpose()
		if err := json.Unmarshal(testutil.Must(json.Marshal(a)), read); err != nil {
			t.Fatal(err)
		}
		if !again.Equal(a) || !read.Equal(a) || !testutil.Must(matrix.SparseFromSpace(a.Space())).Equal(a) ||
			!testutil.Must(a.Transpose().Dense()).Equal(d.Transpose()) {
			t.Fatalf("a conversion changed %v", d)
		}
	})
}

func TestSparseAgreesWithDense(t *testing.T) {
	for _, p := range []uint64{2, 3, 1<<61 - 1} {
		sparseAgreesWithDense(t, field.Field[uint64](testutil.Must(field.NewPrime(p))), 70)
	}
	sparseAgreesWithDense(t, field.Field[uint64](testutil.Must(field.NewGalois(2, 8))), 70)
	sparseAgreesWithDense(t, field.Field[*big.Rat](field.Rationals{}), 60)
}

func TestSparseSolvesDespiteAnUnluckyPrime(t *testing.T) {
	q, prime := field.Field[*big.Rat](field.Rationals{}), big.NewRat(1<<50-27, 1)
	a := testutil.Must(matrix.NewSparse(q, 1, 9, []matrix.Entry[*big.Rat]{{Row: 0, Col: 4, Value: prime}}))
	x, err := a.Solve(t.Context(), matrix.Identity(q, 1))
	if err != nil || x.At(4, 0).Cmp(new(big.Rat).Inv(prime)) != 0 {
		t.Errorf("got %v, %v", x, err)
	}
}

func TestSparseErrors(t *testing.T) {
	const n = 1_000_000_000
	ctx, f := t.Context(), field.Field[uint64](testutil.Must(field.NewPrime(5)))
	corners := []matrix.Entry[uint64]{{Col: n - 1, Value: 1}, {Row: n - 1, Value: 1}}
	vast := testutil.Must(matrix.NewSparse(f, n, n, corners))
	if rank, err := vast.Rank(ctx); rank != 2 || err != nil {
		t.Errorf("rank %d, %v", rank, err)
	}
	small := testutil.Must(matrix.SparseFromDense(matrix.Identity(f, 2)))
	other := matrix.Identity(field.Field[uint64](testutil.Must(field.NewPrime(7))), 2)
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	var none *matrix.Sparse[uint64]
	second := func(_ any, err error) error { return err }
	for k, c := range []struct{ got, want error }{
		{second(matrix.NewSparse(f, 1, 1, []matrix.Entry[uint64]{{Row: 1, Value: 1}})), matrix.ErrShape},
		{second(matrix.SparseFromSpace(testutil.Must(matrix.NewSpace(other)))), matrix.ErrShape},
		{second(matrix.SparseFromSpace[uint64](nil)), matrix.ErrShape},
		{second(matrix.SparseFromDense[uint64](nil)), matrix.ErrShape},
		{second(none.Rank(ctx)), matrix.ErrShape},
		{second(none.LeftKernel(ctx)), matrix.ErrShape},
		{second(new(matrix.Sparse[uint64]).Dense()), matrix.ErrShape},
		{second(small.Solve(ctx, nil)), matrix.ErrShape},
		{second(small.Solve(ctx, matrix.Identity(f, 3))), matrix.ErrShape},
		{second(small.Mul(matrix.Identity(f, 3))), matrix.ErrShape},
		{second(small.Solve(ctx, other)), matrix.ErrField},
		{second(vast.Dense()), matrix.ErrTooLarge},
		{second(vast.Kernel(ctx)), matrix.ErrTooLarge},
		{second(small.Rank(cancelled)), context.Canceled},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("case %d: got %v, want %v", k, c.got, c.want)
		}
	}
}
