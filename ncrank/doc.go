// Package ncrank computes the noncommutative rank of a linear matrix
// A0 + A1·x1 + … + Am·xm, with a proof. It works over every field, for any shape,
// dense or sparse.
//
// The nc-rank is the rank when the variables do not commute, as if they stood for
// large square matrices. It is at least the ordinary rank and at most twice that.
// The two are equal for a matrix of numbers, for bipartite matching and linear
// matroid intersection, and for a mixed matrix, in which each variable occurs once.
//
// Choose this package in those cases, or when the variables do stand for matrices.
// If they stand for numbers and occur more than once, choose package symbolic. For
// matching in a graph that is not bipartite, choose package degdet/matching.
//
// # The proof
//
// A [Result] of rank r for a rows×cols space proves two bounds, which [Verify]
// checks exactly:
//
//   - At least r: d×d matrices Xi such that A0 ⊗ I + Σ Ai ⊗ Xi has rank above
//     d·(r − 1). This is the [Witness].
//   - At most r: a subspace U that all coefficients send into a subspace W with
//     dim U − dim W = cols − r. U is called shrunk (Fortin and Reutenauer, 2004).
//
// Randomness affects only the running time and the witness. The rank and the
// subspaces are the same for every seed. [Save] and [Load] keep a result as JSON.
//
// # Only the rank
//
// [Compute] writes out the smallest shrunk subspace, which for a matrix of numbers is
// its whole kernel. [Rank] gives the same rank and a proof of the same strength
// without it, often as a [Cover], and so reaches far larger sparse matrices. With
// [Options.Quick] it may only test the upper bound, with a chance of error of at
// most 2^−64.
//
// # Where the fault is
//
// [Blocks] splits a matrix into its underdetermined, regular and overdetermined
// parts, and names the rows and columns of each. For the Jacobian of a model,
// those are the equations and unknowns at fault.
//
// # The method
//
// For d = 1, 2, … [Compute] puts random d×d matrices for the variables, which gives
// a matrix B of the d-blow-up. It then follows the second Wong sequence of B: from
// W = 0, it takes the vectors that B sends into W, and adds to W their images under
// every coefficient. If W stays inside the image of B, both halves of the proof are
// in hand (Ivanyos, Karpinski, Qiao and Santha, Lemma 9).
//
// Most input ends at d = 1, graphs end by d = 2, and d = n − 1 always suffices
// (Derksen and Makam). A small field draws from an extension. Q and number fields
// work modulo primes, and recover the exact subspaces from the residues. A graph's
// subspaces come from a bipartite matching.
package ncrank
