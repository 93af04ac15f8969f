// Package edmonds is the front page of a library for the rank of matrices whose
// entries hold unknowns, which is Edmonds' problem. The arithmetic is exact, and
// answers come with proofs that can be checked. The code is in the packages below.
//
// # Which rank
//
// The ordinary rank is the greatest that numbers for the unknowns can give. It is
// the right one when they are parameters, such as masses or resistances.
//
// The noncommutative rank, or nc-rank, lets square matrices stand for the unknowns.
// It is never smaller, and it always has a short proof. For a matrix of numbers, or
// one in which no unknown occurs twice, the two are equal.
//
// # Which package does my task
//
// Is this system controllable, this framework rigid, this model identifiable? What
// is the ordinary rank of this matrix of formulas? See
// [github.com/edmonds/edmonds/symbolic].
//
// What is the exact rank of this large sparse file? Read it with
// [github.com/edmonds/edmonds/matrix/matio.Read], and call
// [github.com/edmonds/edmonds/ncrank.Rank]. For its kernels, and for exact
// solutions, determinants and inverses, see [github.com/edmonds/edmonds/matrix].
//
// Which equations of my model are redundant, and which unknowns are left open? What
// is the nc-rank? See [github.com/edmonds/edmonds/ncrank].
//
// What is the index of this circuit, or of another differential-algebraic system?
// See [github.com/edmonds/edmonds/degdet/pencil].
//
// What is the cheapest assignment in this table, or a largest matching in this
// graph? See [github.com/edmonds/edmonds/degdet/matching]. For arborescences
// and weighted matroid intersection, see [github.com/edmonds/edmonds/degdet].
//
// Is this formula with matrix inverses an identity? See
// [github.com/edmonds/edmonds/ncrank/freefield].
//
// Is this representation of a quiver semistable? What is the skyscraper invariant of
// this persistence module? See [github.com/edmonds/edmonds/ncrank/quiver].
//
// Can this matrix or operator be scaled to given row and column sums? See
// [github.com/edmonds/edmonds/scaling]. For the best constant in a
// Brascamp–Lieb inequality, see [github.com/edmonds/edmonds/scaling/brascamplieb].
//
// Which numbers for the gaps in this matrix make its rank as low as it can be? See
// [github.com/edmonds/edmonds/completion]. For numbers that make it as high as
// it can be, found with no randomness, see [github.com/edmonds/edmonds/wong].
//
// How do I minimise a convex function on a tree, or on another space of nonpositive
// curvature? See [github.com/edmonds/edmonds/cat0].
//
// # What the packages share
//
// [github.com/edmonds/edmonds/field] has the numbers: Q, GF(p), GF(p^k) and
// extensions, and the interface for a field of your own.
//
// An algorithm takes a context, its input, and a pointer to options that may be nil.
// It returns a result that holds a proof. A Verify function of the same package
// checks that proof exactly, and trusts nothing in it, though some share routines
// such as elimination with the search. Where no proof is known, the result holds
// proven bounds, and says whether they meet. Save and Load keep a result as JSON,
// and [DetectFormat] says what such a file holds.
//
// Errors of one name, such as ErrCertificate, are one value in every package that
// has them. Inputs are never changed, and may be shared between goroutines.
package edmonds
