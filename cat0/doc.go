// Package cat0 finds the noncommutative rank by convex optimization, after
// Hamada and Hirai, "Computing the nc-rank via discrete convex optimization on
// CAT(0) spaces". Choose it to optimize on a curved space, to work with the
// geometry of subspaces, or for p-adic valuations. For the rank alone, package
// ncrank is much faster.
//
// # The proximal point method
//
// [Minimize] minimizes a sum of convex functions on any [Hadamard] space, such
// as a Euclidean space, a tree or the hyperbolic plane. It needs only a
// [Resolvent] of each summand. [DistanceResolvent] gives medians, and
// [SquaredDistanceResolvent] gives means.
//
// # The orthoscheme complex
//
// The subspaces of Kⁿ are the vertices of a Hadamard space, whatever the field.
// A [Point] of it is a weighted chain of subspaces. Any two points lie in one
// cube [0, 1]ⁿ, given by a basis of Kⁿ that is called a [Frame], and there
// distances and geodesics are Euclidean. A function of subspaces is submodular
// exactly if its Lovász extension, [Point.Lovasz], is convex.
//
// # The rank
//
// A pair of subspaces (X, Y) vanishes if xᵀ·A·y = 0 for every coefficient A, x
// in X and y in Y. The nc-rank is the least rows + cols − dim X − dim Y over
// such pairs. [Solve] finds one by running [Minimize] on a [Pair] of points,
// with [RankResolvent] and [DimensionResolvent]. Coordinates are float64, but
// they only steer: the subspaces are exact, and [Verify] checks them. A pair
// bounds the rank from above only. Solve takes the lower bound that tells it when
// to stop from package ncrank, unless [Options.NoBound] is set.
//
// [ValDet] decides whether a rational matrix is nc-singular from ranks over
// GF(p) alone, and gives the p-adic valuation of its determinant.
//
// Points never change, and may be shared between goroutines. As with
// [matrix.Subspace], their methods panic if two of them lie in different spaces.
package cat0
