// Package scaling is operator scaling: it seeks matrices L and R that make the
// matrices Bi = L·Ai·R doubly stochastic, which means Σ Bi·Bi† = Σ Bi†·Bi = I. The
// given A1, …, Am are called Kraus operators. One can come arbitrarily close
// exactly if A1·x1 + … + Am·xm is regular: invertible when its variables do not
// commute. The package follows Garg, Gurvits, Oliveira and Wigderson, "A
// deterministic polynomial time algorithm for non-commutative rational identity
// testing", whose theorem numbers the comments use.
//
// Choose it for the scalings themselves, for capacities and permanent bounds, or
// for a verdict that uses no randomness. If only the nc-rank matters, package
// ncrank is much faster, and works over every field.
//
// # In floating point
//
// These take gonum matrices.
//
//   - [Operator] is a completely positive operator, real or complex, with its
//     dual, its two normalisations and its distance to doubly stochastic.
//   - [Scale] scales one to a tolerance (Algorithm G).
//   - [Sinkhorn] scales a nonnegative matrix, and bounds its permanent (Algorithm S).
//   - [Fit] scales a nonnegative matrix of any shape to given row and column sums,
//     and [FitLog] one that is given by its logarithms, as in optimal transport.
//   - [FitOperator] scales an operator of any shape to given marginals.
//
// Convergence in floating point is no proof: the slightest rounding error makes
// a singular operator regular, and the iteration magnifies it until it shows.
//
// # Over Q
//
// These take a [matrix.Space]. Its constant term is one more Kraus operator.
//
//   - [Decide] says regular or singular. Either way the [Result] holds integer
//     scalings that prove it, and [Verify] checks them exactly.
//   - [Rank] finds the nc-rank of any shape, and with it the commutative rank to
//     within a factor of 2. [VerifyRank] checks it.
//   - [Capacity] encloses the capacity to a chosen precision, at any magnitude.
//   - [ScalePrecise] scales at a chosen precision (Algorithm G′).
//
// Package brascamplieb applies scaling to the constants of Brascamp–Lieb inequalities.
//
// A spent budget is never a verdict: it is [ErrUndecided], or [BudgetSpent]
// where there is a partial result. Inputs are never changed, and all functions
// are safe for concurrent use.
package scaling
