// Package edmonds is the front page of a library for the rank of matrices
// whose entries are linear in unknowns, which is Edmonds' problem. Answers
// come with proofs that can be checked exactly. The code is in the packages
// below; most programs need field, matio and ncrank.
//
// # Which package answers which question
//
// What is the rank when the variables do not commute? How large is a maximum
// matching, or a common independent set of two matroids? Which equations of my
// model are at fault? See [github.com/edmonds/edmonds/ncrank].
//
// Is this formula with matrix inverses an identity? What is the rank of a matrix
// of such formulas? See [github.com/edmonds/edmonds/ncrank/freefield].
//
// Which numbers for the variables give the greatest rank, found with no
// randomness? What are the Wong sequences of this pencil? See
// [github.com/edmonds/edmonds/wong].
//
// The variables have costs: what is the best assignment, arborescence or
// weighted matroid intersection? See [github.com/edmonds/edmonds/degdet].
//
// Can this operator or nonnegative matrix be scaled to doubly stochastic, and
// what is its capacity? See [github.com/edmonds/edmonds/scaling].
//
// How do I minimise a convex function on a space of nonpositive curvature? What
// is the p-adic valuation of this determinant? See
// [github.com/edmonds/edmonds/cat0].
//
// Which numbers give the least rank, or the greatest within a small field? See
// [github.com/edmonds/edmonds/completion].
//
// # What they share
//
// [github.com/edmonds/edmonds/field] has GF(p), GF(p^k), Q and extensions,
// and the interface for a field of your own.
// [github.com/edmonds/edmonds/matrix] has exact linear algebra, and Space,
// the linear matrix that every algorithm takes.
// [github.com/edmonds/edmonds/matrix/matio] reads and writes one.
//
// An algorithm takes a context, its input, and a pointer to options that may be
// nil. It returns a result that holds a proof, which a Verify function of the
// same package checks with none of the search code. Where no proof is known, the
// result holds proven bounds and says whether they meet. Inputs are never
// changed, and may be shared between goroutines.
package edmonds
