// Package brascamplieb computes the best constant C in a Brascamp–Lieb inequality
//
//	∫ f1(B1·x)^p1 ⋯ fm(Bm·x)^pm dx ≤ C·(∫ f1)^p1 ⋯ (∫ fm)^pm,
//
// which is to hold for all nonnegative functions fj. The datum is the linear maps Bj
// and the exponents pj, all rational. Hölder's inequality, Young's for convolutions
// and that of Loomis and Whitney are of this form. A norm ‖g‖_q has pj = 1/q and fj = g^q.
//
// Choose it to learn whether such an inequality holds at all, or to get its sharp
// constant for given numbers. To scale matrices or operators, choose package scaling.
//
//   - [Decide] says exactly whether C is finite. It is if and only if the dimensions
//     balance, n = Σ pj·rows(Bj), and every subspace U has dim U ≤ Σ pj·dim Bj·U
//     (Bennett, Carbery, Christ and Tao, 2008). The answer comes with a subspace that
//     breaks this, or with a witness that none does.
//   - [Constant] also puts C between proven bounds. It returns Gaussians that nearly
//     attain C, and the change of variables that makes the datum nearly geometric.
//
// [Verify] and [VerifyDecision] check the results, and [Save] and [Load] keep them.
//
// # The method
//
// The condition on subspaces is semistability of a quiver with one arrow for each map,
// which package quiver decides. A datum is geometric if each Bj has orthonormal rows and
// Σ pj·Bjᵀ·Bj = I, and then C = 1. A change of variables multiplies C by determinants.
// So finding C is scaling to given marginals (Garg, Gurvits, Oliveira and Wigderson,
// 2018), which Newton's method does here, with as many bits as the datum needs.
//
// On the boundary of the exponents that keep C finite, some subspace is critical:
// dim U = Σ pj·dim Bj·U. Then Gaussians may only approach C, as they flatten along U.
// The datum is split there into its parts on U and modulo U, which are scaled apart.
//
// No matrix is larger than the maps. The exponents' common denominator costs only its
// number of digits, in precision.
//
// Inputs are never changed, and all functions are safe for concurrent use.
package brascamplieb
