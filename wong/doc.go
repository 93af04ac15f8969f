// Package wong finds an element of maximum rank in a space of matrices, with no
// randomness, by the generalized Wong sequences of Ivanyos, Karpinski, Qiao and
// Santha ("Generalized Wong sequences and their applications to Edmonds'
// problems").
//
// Choose it when you need the matrix itself, with scalars for the variables, or
// a running time that owes nothing to chance. If the rank alone will do, package
// ncrank is faster, above all on large sparse input. It takes every space, but its
// noncommutative rank can exceed the maximum rank, which package symbolic gives.
//
// # Which function
//
//   - [MaxRank]: an element of maximum rank, if matrices of rank one span the
//     space. They need not be known. This covers bipartite matching, linear
//     matroid intersection and maximum-rank completion, in any bases.
//   - [Nonsingular]: an invertible element, or a proof that there is none, if
//     some change of bases makes the space triangular. [Triangularizable] tests that.
//   - [OracleRank]: a search that sees nothing but ranks.
//   - [Certify]: a proof that an element you have is of maximum rank.
//   - [FirstSequence] and [SecondSequence]: the sequences of any pair of spaces.
//     [PencilSequences] gives the classical ones, of E·x′ = A·x.
//   - [PseudoInverse] and [PowerOverflow]: the steps of MaxRank, on their own.
//
// # Promises and proofs
//
// No deterministic polynomial algorithm is known for general spaces, so MaxRank
// and Nonsingular each rest on a promise about the input. Their answers do not:
// each holds a point, a shrunk subspace or both, which [Verify] or
// [VerifyDecision] checks exactly. A shrunk subspace is one that the whole space
// sends into a smaller one, so that no element can have a greater rank. On a space
// that breaks the promise they either still prove their answer, or return a
// [PromiseError] with the best element found.
//
// # Fields
//
// Every field works. One with at most n elements may be too small for a step on
// n×n matrices, and then the point can lie in an extension. Over Q and number
// fields the searches run modulo a fixed list of primes, points have small
// integer values, and subspaces are lifted and checked exactly.
package wong
