package pencil

import (
	"slices"

	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// None stands for a number that the matrix does not have, such as the index of a singular pencil.
const None = -1

// Result is the structure of a polynomial matrix for generic values of its
// parameters: for all but those that satisfy some polynomial equation. It is an
// ordinary value, and [Verify] trusts nothing in it.
type Result[E any] struct {
	// Degrees[k−1] is δ(k), the greatest degree of a k×k minor. Its length is the
	// rank. The degrees and the rank are always proven as lower bounds.
	Degrees []int
	// Upper holds proven upper bounds on the degrees, and its length is one on the rank.
	Upper []int
	// Exact says that the whole answer is proved: the bounds meet, and so do those
	// on the minimal indices.
	Exact bool
	// ErrorBound bounds the chance that some part of the answer is wrong. It is 0
	// if Exact. Otherwise it is at most 2^−64, unless the formulas have an
	// enormous degree.
	ErrorBound float64

	// Regular says that the matrix is square and its determinant is not zero.
	// Then the system has just one solution for each consistent initial value.
	Regular bool
	// Index is δ(n−1) − δ(n) + 1 for a regular n×n pencil, and otherwise None. It is
	// 0 for an ordinary differential equation. The solution needs Index − 1
	// derivatives of the inputs, and many integrators fail if Index exceeds 1.
	Index int
	// Freedom counts the finite eigenvalues, with multiplicity. For a regular
	// system it is δ(n), the degrees of freedom: how many initial values may be
	// chosen. It is None for a matrix that is neither regular nor a pencil.
	Freedom int
	// Infinite lists the sizes of a pencil's blocks at infinity, largest first.
	Infinite []int
	// Left and Right list a pencil's minimal indices, ascending. They are the
	// degrees in a least polynomial basis of its left kernel, which has a vector
	// for each redundant equation, and of its right kernel, which has one for each
	// free function in the solution.
	Left, Right []int

	// Pattern is what structural analysis would answer.
	Pattern Estimate
	// Proof is what [Verify] checks.
	Proof Proof[E]
}

// DegreesExact reports whether the bounds on the degrees meet. Then the rank,
// the index, the blocks at infinity and a regular system's freedom are proved.
func (r *Result[E]) DegreesExact() bool { return r != nil && slices.Equal(r.Degrees, r.Upper) }

// Estimate is what follows from the degrees of the entries alone, which is all
// that the methods of Pantelides and Pryce read. It is right unless terms cancel.
type Estimate struct {
	// Degrees[k−1] is the greatest sum of the degrees of k entries in distinct
	// rows and columns. It is never less than the true degree.
	Degrees []int
	// Index is the index that those degrees give, or None. It may be greater or
	// less than the true one.
	Index int
	// Cancellations says where the estimate goes wrong. It is empty if Degrees is right.
	Cancellations []Cancellation
}

// Cancellation is a part of the system whose highest terms are dependent,
// although their pattern allows a greater rank. It is found at the point of the
// proof, so it has the chance of error of a single random point.
type Cancellation struct {
	// Equations and Unknowns list its rows and columns, ascending.
	Equations, Unknowns []int
	// Size is a size of minor whose degree the pattern overestimates because of it.
	Size int
}

// Proof holds the evidence for the bounds.
type Proof[E any] struct {
	// Point gives a value to each parameter, in the order of [Matrix.Parameters].
	// The degrees there are the lower bounds. Its Size is 1.
	Point ncrank.Witness[E]
	// Steps prove the upper bounds on the degrees.
	Steps []Step[E]
	// Rank proves an upper bound on the rank. It is nil if the pattern or the steps give the bound.
	Rank *Shrinking[E]
	// Left and Right prove the minimal indices, with one item for each distinct
	// index ε, ascending. It is for the equations that the coefficients of a
	// kernel vector of degree ε satisfy. They are nil if the proof needs none, or
	// none was found.
	Left, Right []Shrinking[E]
}

// Step is one round of combinatorial relaxation. The steps act in turn on a
// matrix that starts as s^−d·A(s), where d is the degree of A, and that must
// never hold a positive power of s. If the drops so far add up to D and the
// weights to W, then no k×k minor of A has a degree above k·(d − D) + W.
type Step[E any] struct {
	// Rows and Cols, if not nil, combine the rows and then the columns. The line
	// at the pivot of each basis vector becomes the combination that it gives.
	Rows, Cols *matrix.Subspace[E]
	// RowWeights and ColWeights are the powers of s that then divide each line.
	RowWeights, ColWeights []int
	// Drop is the power of s that then multiplies the whole. No weight exceeds it.
	Drop int
}

// Shrinking proves that a matrix has a kernel of dimension at least
// Shrunk.Dim() − Image.Dim(): every coefficient sends Shrunk into Image.
type Shrinking[E any] struct{ Shrunk, Image *matrix.Subspace[E] }

// structure is what a matrix of numbers shows.
type structure struct {
	degrees []int
	minimal [2][]int // left and right
}

// beats reports whether s is nearer than other to the generic structure. That one
// has the greatest rank, degrees, and sums of its least minimal indices.
func (s structure) beats(other structure) bool {
	key := func(s structure) []int {
		return slices.Concat([]int{len(s.degrees)}, s.degrees, s.minimal[rowSide], s.minimal[colSide])
	}
	return slices.Compare(key(s), key(other)) > 0
}

// shape is what the answer depends on, beside a structure.
type shape struct {
	rows, cols int
	pencil     bool
}

func (a *Matrix[E]) shape() shape { return shape{len(a.rows), a.cols, a.degree <= 1} }

// degreeOf returns δ(k).
func degreeOf(degrees []int, k int) int {
	if k == 0 {
		return 0
	}
	return degrees[k-1]
}

func (h shape) regular(degrees []int) bool { return h.rows == h.cols && len(degrees) == h.rows }

func (h shape) index(degrees []int) int {
	switch n := h.rows; {
	case !h.pencil || !h.regular(degrees):
		return None
	case n == 0:
		return 0
	default:
		return degreeOf(degrees, n-1) - degreeOf(degrees, n) + 1
	}
}

// freedom uses the index sum theorem: the finite eigenvalues and the minimal
// indices of a pencil of rank r add up to δ(r).
func (h shape) freedom(s structure) int {
	if !h.pencil && !h.regular(s.degrees) {
		return None
	}
	freedom := degreeOf(s.degrees, len(s.degrees))
	for _, index := range slices.Concat(s.minimal[:]...) {
		freedom -= index
	}
	return freedom
}

// infinite reads the blocks at infinity from the slopes of δ.
func (h shape) infinite(degrees []int) (sizes []int) {
	for k := len(degrees); h.pencil && k > 0; k-- {
		if size := degreeOf(degrees, k-1) - degreeOf(degrees, k) + 1; size > 0 {
			sizes = append(sizes, size)
		}
	}
	return sizes
}

// resultOf returns a result with all that follows from a structure.
func resultOf[E any](h shape, s structure) *Result[E] {
	return &Result[E]{
		Degrees: s.degrees, Regular: h.regular(s.degrees), Index: h.index(s.degrees), Freedom: h.freedom(s),
		Infinite: h.infinite(s.degrees), Left: s.minimal[rowSide], Right: s.minimal[colSide],
	}
}
