// Package quiver decides whether a representation of an acyclic quiver is
// semistable, and finds its Harder–Narasimhan filtration, with proofs. It works
// over every field, GF(2) and Q included.
//
// A quiver is a directed graph. A [Representation] puts a vector space on each
// vertex and a linear map on each arrow. A subrepresentation is a subspace at
// each vertex such that every map sends subspace into subspace. Choose this package
// to find the subrepresentations that are large where you reward them and small
// where you charge for them:
//
//   - [Semistable] says whether any subrepresentation has positive weight (King's
//     criterion). It returns the heaviest one, or a witness that there is none.
//   - [HarderNarasimhan] cuts the representation into semistable factors of
//     falling slope θ/κ. There is just one way to do that.
//   - [Skyscraper] does so for θ = 1 at each vertex in turn. For a persistence
//     module with several parameters, that is the skyscraper invariant of Fersztand,
//     Jacquard, Nanda and Tillmann, which refines the rank invariant.
//
// [New] builds any representation, [Grid] and [Presented] build persistence modules,
// and [Read] and [Write] keep one as JSON.
//
// # The proof
//
// A subrepresentation proves itself: apply the maps. That none is heavier is proved
// by a [Witness]. Each result has a verifier that checks both exactly, and is kept
// by [Save] and [Load].
//
// # The method and its cost
//
// Semistability is an nc-rank problem, on a matrix with a copy of each vertex for
// each unit of its weight, and a variable for each path. That matrix is never made.
// The search moves a flag of subspaces at each vertex, in rounds of a few small
// eliminations for each arrow. So the cost does not depend on the number of paths, and
// in practice grows with the digits of the weights, not with their size. The search
// draws no random numbers, and needs no extension of a small field.
//
// Rounds are fewest when θ is positive at one vertex only and paths with the same
// ends agree, as for the skyscraper invariant. Otherwise their number grows with the
// length of the paths. No bound on it is proved, so [Options] has a Budget.
//
// Q and number fields work modulo primes, and lift the subspaces. In any other
// infinite field the entries of the flags may grow long.
//
// Inputs are never changed, and all functions are safe for concurrent use.
package quiver
