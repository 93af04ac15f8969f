package ncrank_test

import (
	"bytes"
	"context"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

var background = context.Background()

func source[E any](t *rapid.T, f field.Field[E]) *planted.Source[E] {
	return planted.New(f, rapid.Uint64().Draw(t, "seed"))
}

// anySpace draws a small space of any shape and storage, often deficient.
func anySpace[E any](t *rapid.T, s *planted.Source[E], size int) *matrix.Space[E] {
	rows, cols, vars := s.IntN(size+1), s.IntN(size+1), s.IntN(5)
	switch rapid.IntRange(0, 4).Draw(t, "kind") {
	case 0:
		return s.HiddenBlock(rows, cols, vars+1, s.IntN(rows+1), s.IntN(cols+1))
	case 1:
		return s.Hide(graph(s, rows, s.IntN(2*rows+1)))
	case 2:
		return graph(s, rows, s.IntN(2*rows+1))
	case 3:
		return s.Sparse(rows, cols, 8*size, s.IntN(2*size))
	}
	return s.Sparse(rows, cols, vars, s.IntN(3*size))
}

func graph[E any](s *planted.Source[E], n, count int) *matrix.Space[E] {
	edges := make([][2]int, count)
	for k := range edges {
		edges[k] = [2]int{s.IntN(n), s.IntN(n)}
	}
	return testutil.Must(matrix.Tutte(s.Field, n, edges))
}

func properties[E any](t *testing.T, f field.Field[E], size int) {
	run := func(name string, property func(*rapid.T, *planted.Source[E])) {
		t.Run(f.String()+"/"+name, func(t *testing.T) {
			testutil.Check(t, func(t *rapid.T) { property(t, source(t, f)) })
		})
	}
	run("planted", func(t *rapid.T, s *planted.Source[E]) {
		rows, cols := s.IntN(size+1), s.IntN(size+1)
		height, width := s.IntN(rows+1), s.IntN(cols+1)
		a := s.HiddenBlock(rows, cols, 1+s.IntN(4), height, width)
		if got, want := certified(t, a, nil).Rank, min(rows, cols, rows+cols-height-width); got != want {
			t.Fatalf("rank %d, want %d", got, want)
		}
	})
	run("transpose and direct sum", func(t *rapid.T, s *planted.Source[E]) {
		a, b := anySpace(t, s, size), anySpace(t, s, size/2)
		first, second := certified(t, a, nil).Rank, certified(t, b, nil).Rank
		if got := certified(t, a.Transpose(), nil).Rank; got != first {
			t.Fatalf("the transpose has rank %d, want %d", got, first)
		}
		if got := certified(t, testutil.Must(a.DirectSum(b)), nil).Rank; got != first+second {
			t.Fatalf("the direct sum has rank %d, want %d + %d", got, first, second)
		}
	})
	run("result", func(t *rapid.T, s *planted.Source[E]) {
		a := anySpace(t, s, size)
		before := a.String()
		result := certified(t, a, nil)
		checkZeroBlock(t, a, result)
		if image := testutil.Must(a.Image(result.Shrunk)); !image.Equal(result.Image) {
			t.Fatalf("Image is %v, want %v", result.Image, image)
		}
		if other := certified(t, a, &ncrank.Options{Seed: s.Uint64()}); !other.Shrunk.Equal(result.Shrunk) {
			t.Fatalf("another seed gives %v, not %v", other.Shrunk, result.Shrunk)
		}
		var file bytes.Buffer
		if err := ncrank.Save(&file, certified(t, a, &ncrank.Options{Workers: 1})); err != nil {
			t.Fatalf("Save: %v", err)
		}
		if diff := cmp.Diff(result, testutil.Must(ncrank.Load(&file, f))); diff != "" {
			t.Fatalf("a second run, saved and loaded, differs:\n%s", diff)
		}
		if a.String() != before {
			t.Fatalf("the input changed")
		}
	})
}

func checkZeroBlock[E any](t fataler, a *matrix.Space[E], result *ncrank.Result[E]) {
	left, right, err := result.ZeroBlock()
	if err != nil {
		t.Fatalf("ZeroBlock: %v", err)
	}
	rows, cols := a.Dims()
	if left.Rank() != rows || right.Rank() != cols {
		t.Fatalf("S or T is singular")
	}
	for term := range testutil.Must(a.Transform(left, right)).Terms() {
		if term.Row >= result.Image.Dim() && term.Col < result.Shrunk.Dim() {
			t.Fatalf("S·A·T has %v in its zero block", term)
		}
	}
}

// subspaces lists every subspace of GF(p)^n, as sets of vectors in base p. It
// shares no code with the library.
func subspaces(p, n int) []map[int]bool {
	size := 1
	for range n {
		size *= p
	}
	all, seen := []map[int]bool{{0: true}}, map[[81]bool]bool{}
	for k := 0; k < len(all); k++ {
		for vector := range size {
			larger := extend(p, all[k], vector)
			var key [81]bool
			for member := range larger {
				key[member] = true
			}
			if !seen[key] && len(larger) > len(all[k]) {
				seen[key], all = true, append(all, larger)
			}
		}
	}
	return all
}

// extend returns the span of a subspace and one more vector.
func extend(p int, span map[int]bool, vector int) map[int]bool {
	if span[vector] {
		return span
	}
	larger := map[int]bool{}
	for member := range span {
		for range p {
			larger[member] = true
			sum := 0
			for weight := 1; weight <= max(member, vector); weight *= p {
				sum += (member/weight + vector/weight) % p * weight
			}
			member = sum
		}
	}
	return larger
}

func digits(p, n, vector int) []uint64 {
	values := make([]uint64, n)
	for j := range values {
		values[j], vector = uint64(vector%p), vector/p
	}
	return values
}

func dimension(p int, span map[int]bool) (dim int) {
	for size := 1; size < len(span); size *= p {
		dim++
	}
	return dim
}

// shrinkage returns dim U − dim A(U).
func shrinkage(p int, a *matrix.Space[uint64], span map[int]bool) int {
	rows, cols := a.Dims()
	image := map[int]bool{0: true}
	for member := range span {
		x, products := digits(p, cols, member), map[int][]uint64{}
		for term := range a.Terms() {
			if products[term.Var] == nil {
				products[term.Var] = make([]uint64, rows)
			}
			products[term.Var][term.Row] += term.Coef * x[term.Col]
		}
		for _, product := range products {
			vector := 0
			for _, entry := range product {
				vector = vector*p + int(entry)%p
			}
			image = extend(p, image, vector)
		}
	}
	return dimension(p, span) - dimension(p, image)
}

func TestAgreesWithEverySubspace(t *testing.T) {
	for p, size := range map[int]int{2: 5, 3: 4} {
		var lists [][]map[int]bool
		for n := range size + 1 {
			lists = append(lists, subspaces(p, n))
		}
		testutil.Check(t, func(t *rapid.T) {
			a := anySpace(t, source(t, prime(uint64(p))), size)
			_, cols := a.Dims()
			best, smallest := 0, lists[0][0]
			for _, span := range lists[cols] { // by ascending dimension
				if gain := shrinkage(p, a, span); gain > best {
					best, smallest = gain, span
				}
			}
			result := certified(t, a, nil)
			if result.Rank != cols-best || result.Shrunk.Dim() != dimension(p, smallest) {
				t.Fatalf("rank %d with %v, want rank %d and dimension %d", result.Rank, result.Shrunk, cols-best, dimension(p, smallest))
			}
			for member := range smallest {
				if !result.Shrunk.ContainsVector(digits(p, cols, member)) {
					t.Fatalf("%v lacks %v", result.Shrunk, digits(p, cols, member))
				}
			}
		})
	}
}

// Spaces large enough for sparse elimination agree with their dense disguises.
func TestSparseAgreesWithHidden(t *testing.T) {
	for _, f := range []field.Field[uint64]{prime(2), prime(1<<31 - 1)} {
		testutil.Check(t, func(t *rapid.T) {
			s := source(t, f)
			rows, cols := 33+s.IntN(30), 33+s.IntN(30)
			a := s.Sparse(rows, cols, s.IntN(12), 40+s.IntN(100))
			left, right := s.Invertible(rows), s.Invertible(cols)
			plain, hidden := certified(t, a, nil), certified(t, testutil.Must(a.Transform(left, right)), nil)
			moved := hidden.Shrunk.Basis().Mul(right.Transpose()).RowSpace()
			if plain.Rank != hidden.Rank || !moved.Equal(plain.Shrunk) {
				t.Fatalf("sparse: rank %d, %v\nhidden: rank %d, %v", plain.Rank, plain.Shrunk, hidden.Rank, moved)
			}
		})
	}
}
