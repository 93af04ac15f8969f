package wong_test

import (
	"errors"
	"testing"

	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/wong"
)

// sequences checks monotonicity, the limits' equations, and duality.
func (c trial[E]) sequences() {
	rows, cols := c.dim(), c.dim()
	a, b := c.Sparse(rows, cols, c.IntN(2), rows+cols), c.Sparse(rows, cols, c.IntN(3), rows+cols)
	second := must(wong.SecondSequence(background, a, b, nil))
	first := must(wong.FirstSequence(background, a.Transpose(), b.Transpose(), nil))
	if len(first) != len(second) || second[0].Dim() != 0 {
		c.t.Fatalf("the sequences are %v and %v", first, second)
	}
	for i, w := range second {
		if !w.Equal(first[i].Orthogonal()) || i > 0 && (!w.Contains(second[i-1]) || w.Equal(second[i-1])) {
			c.t.Fatalf("term %d of %v and %v", i, first, second)
		}
	}
	if limit := last(second); !must(b.Preimage(limit)).Contains(must(a.Preimage(limit))) {
		c.t.Fatalf("%v is not a limit", limit)
	}
}

// Propositions 6 and 7, against every subspace of GF(2)³.
func TestLimitsAreExtreme(t *testing.T) {
	f := prime(2)
	subspaces := map[string]*matrix.Subspace[uint64]{}
	for bits := range uint64(1 << 9) {
		entries := make([]uint64, 9)
		for i := range entries {
			entries[i] = bits >> i & 1
		}
		u := matrix.NewDense(f, 3, 3, entries).RowSpace()
		subspaces[u.String()] = u
	}
	if len(subspaces) != 16 {
		t.Fatalf("%d subspaces", len(subspaces))
	}
	for seed := range uint64(200) {
		source := planted.New(f, seed)
		a, b := source.Sparse(3, 3, 1, 6), source.Sparse(3, 3, 2, 8)
		largest, smallest := matrix.CoordinateSubspace(f, 3), matrix.FullSubspace(f, 3)
		for _, u := range subspaces {
			if must(a.Image(u)).Contains(must(b.Image(u))) {
				largest = largest.Sum(u)
			}
			if must(b.Preimage(u)).Contains(must(a.Preimage(u))) {
				smallest = smallest.Intersect(u)
			}
		}
		first, second := last(must(wong.FirstSequence(background, a, b, nil))), last(must(wong.SecondSequence(background, a, b, nil)))
		if !first.Equal(largest) || !second.Equal(smallest) {
			t.Fatalf("seed %d: limits %v and %v, want %v and %v", seed, first, second, largest, smallest)
		}
	}
}

// pencil hides a Weierstrass form, and then adds singular Kronecker blocks.
func (c trial[E]) pencil() {
	f, slow, index := c.Field, c.dim()/2, c.dim()/2+c.IntN(2)
	n := slow + index
	lead, a := matrix.NewDense(f, n, n, nil), matrix.Identity(f, n)
	for i := range slow {
		lead.Set(i, i, f.One())
		for j := range slow {
			a.Set(i, j, c.Element())
		}
	}
	for i := slow; i+1 < n; i++ {
		lead.Set(i, i+1, f.One())
	}
	hidden := c.Hide(must(matrix.NewSpace(lead, a)))
	p := must(wong.PencilSequences(background, hidden.Coefficient(0), hidden.Coefficient(1), nil))
	if !p.Regular || last(p.V).Dim() != slow || last(p.W).Dim() != index || len(p.W)-1 != index || len(p.V)-1 != index {
		c.t.Fatalf("%d slow states and index %d, but %+v", slow, index, p)
	}
	singular := c.Kronecker(n+1, c.IntN(n+1))
	if p = must(wong.PencilSequences(background, singular.Coefficient(0), singular.Coefficient(1), nil)); p.Regular {
		c.t.Fatalf("a singular pencil gives %+v", p)
	}
}

// certify checks Lemma 9: a witness exists just if the rank is the nc-rank.
func (c trial[E]) certify() {
	rows, cols := c.dim(), c.dim()
	a := c.Hide(c.Sparse(rows, cols, 3, rows+cols))
	values := c.Elements(3)
	values[c.IntN(3)] = c.Field.Zero()
	element, want := must(a.Evaluate(values)), must(ncrank.Compute(background, a, nil))
	limit := last(must(wong.SecondSequence(background, must(matrix.NewSpace(element)), a, nil)))
	result, err := wong.Certify(background, a, values, nil)
	if element.Rank() < want.Rank {
		if !errors.Is(err, wong.ErrNoWitness) || element.ColumnSpace().Contains(limit) {
			c.t.Fatalf("rank %d of %d, and the error is %v", element.Rank(), want.Rank, err)
		}
		return
	}
	if err != nil || result.Rank != want.Rank || !result.Shrunk.Equal(want.Shrunk) || !result.Image.Equal(limit) {
		c.t.Fatalf("got %+v and %v, want %+v", result, err, want)
	}
	if err := wong.Verify(a, result); err != nil {
		c.t.Fatal(err)
	}
}

// Lemma 10 as printed gives the zero subspace here.
func TestWitnessIncludesKernel(t *testing.T) {
	f := prime(5)
	result := must(wong.Certify(background, parse(f, "x 0\n0 0"), []uint64{1}, nil))
	if !result.Shrunk.Equal(matrix.CoordinateSubspace(f, 2, 1)) || result.Image.Dim() != 0 {
		t.Errorf("got %+v", result)
	}
}

func (c trial[E]) pseudoInverse() {
	rows, cols := c.dim(), c.dim()
	a := c.OfRank(rows, cols, c.IntN(min(rows, cols)+1))
	pseudo := must(wong.PseudoInverse(background, a, nil))
	if !a.Mul(pseudo).Mul(a).Equal(a) || pseudo.Rank() != min(rows, cols) {
		c.t.Fatalf("a pseudo-inverse of\n%v\nis not\n%v", a, pseudo)
	}
}
