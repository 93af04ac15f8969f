package ncrank

import (
	"fmt"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Result is an nc-rank with its proof. It is an ordinary value: go-cmp can
// compare it, and [Verify] trusts nothing in it.
type Result[E any] struct {
	// Rank is the noncommutative rank.
	Rank int

	// Shrunk is the smallest subspace U whose dimension most exceeds that of its
	// image. It is zero if Rank is the number of columns. From the function [Rank]
	// it need not be the smallest, and it is nil, as is Image, if there is a Cover.
	Shrunk *matrix.Subspace[E]
	// Image is the span of A·U over all coefficients A. With Shrunk it proves
	// that the rank is at most Rank: Shrunk.Dim() − Image.Dim() = cols − Rank.
	Image *matrix.Subspace[E]
	// Witness proves that the rank is at least Rank.
	Witness Witness[E]

	// CommutativeRank is the best rank seen with scalars for the variables. It
	// is a lower bound on the ordinary rank over K(x1, …, xm), and equals it if
	// it equals Rank. The scalars may come from an extension of a small field.
	CommutativeRank int
	// CommutativeWitness has size 1 and proves CommutativeRank.
	CommutativeWitness Witness[E]

	// Cover, which only the function [Rank] sets, proves the upper bound in place
	// of Shrunk and Image.
	Cover *Cover
	// ErrorBound is zero unless [Options.Quick] left the upper bound unproved. It
	// then bounds the chance that the true rank is larger. [Verify] always proves it.
	ErrorBound float64
}

// String says what the rank is, and what shows it.
func (r *Result[E]) String() string {
	var upper string
	switch {
	case r == nil:
		return "<nil>"
	case r.ErrorBound > 0:
		upper = fmt.Sprintf("random tests, which err with a chance of at most %.2g", r.ErrorBound)
	case r.Cover != nil && len(r.Cover.Rows)+len(r.Cover.Cols) == 0:
		upper = "elimination"
	case r.Cover != nil:
		rows, cols := len(r.Cover.Rows), len(r.Cover.Cols)
		upper = fmt.Sprintf("a cover of %d + %d rows and columns, with a rest of rank %d", rows, cols, r.Rank-rows-cols)
	case r.Shrunk.Field() != nil && r.Image.Field() != nil:
		upper = fmt.Sprintf("a subspace of dimension %d with an image of dimension %d", r.Shrunk.Dim(), r.Image.Dim())
	default:
		return fmt.Sprintf("nc-rank %d, with no proof", r.Rank)
	}
	return fmt.Sprintf("nc-rank %d: at least by a witness of size %d, at most by %s", r.Rank, r.Witness.Size, upper)
}

// Witness is a substitution of Size×Size matrices for the variables. The
// constant term gets the identity.
//
// The matrices are over the input's field K, over its extension by Modulus, or
// to be read modulo Prime. In each case a rank above Size·(r − 1) proves an
// nc-rank of at least r over K.
type Witness[E any] struct {
	// Size is d, the size of the blow-up.
	Size int
	// Vars lists, ascending, the variables that get a matrix. The others get zero.
	Vars []int
	// Values has one row for each of Vars, which lists its matrix row by row.
	// Over an extension of degree k, each entry is k coefficients, lowest first.
	Values *matrix.Dense[E]

	// Modulus, if not nil, is one row: the coefficients, lowest first, of a
	// monic irreducible polynomial over K.
	Modulus *matrix.Dense[E]

	// Prime, if not 0, says that K is Q or a simple extension of Q, and that the
	// rank is to be taken modulo Prime, where it can only be smaller. Root is the
	// residue that the generator of an extension becomes.
	Prime, Root uint64
}

// ZeroBlock returns invertible matrices S and T that expose the upper bound:
// in S·A·T, the first Shrunk.Dim() columns are zero below the first
// Image.Dim() rows. The height and width of that zero block add up to
// rows + cols − Rank, the most possible (Fortin and Reutenauer, 2004).
//
// They are dense, so they are made on request. For a very large sparse matrix
// the error matches [matrix.ErrTooLarge].
func (r *Result[E]) ZeroBlock() (s, t *matrix.Dense[E], err error) {
	if r == nil || r.Shrunk.Field() == nil || r.Image.Field() == nil {
		return nil, nil, fmt.Errorf("ncrank: %w: the result has no subspaces; use Compute", ErrCertificate)
	}
	defer work.Catch("ncrank", &err)
	e := kernel.New(r.Shrunk.Field(), work.Background())
	shrunk, image := raw.Subspace(r.Shrunk), raw.Subspace(r.Image)
	rows, cols := image.Ambient(), shrunk.Ambient()
	e.Env.Reserve("the two base changes", (float64(rows)*float64(rows)+float64(cols)*float64(cols))*e.Bytes())
	left, right, one := e.Zeros(rows, rows), e.Zeros(cols, cols), e.One()
	// S reads off the coordinates in Image, and then applies its equations.
	for i, pivot := range image.Pivots {
		left.Set(i, pivot, one)
	}
	equations := linalg.Annihilator(e, image)
	for i := range equations.Dim() {
		for j, value := range equations.Entries(e, i) {
			left.Set(image.Dim()+i, j, value)
		}
	}
	// The columns of T are a basis of Shrunk, and then of a complement.
	for j := range shrunk.Dim() {
		for i, value := range shrunk.Entries(e, j) {
			right.Set(i, j, value)
		}
	}
	for j, free := range shrunk.Free {
		right.Set(free, shrunk.Dim()+j, one)
	}
	return raw.WrapMat(e, left), raw.WrapMat(e, right), nil
}
