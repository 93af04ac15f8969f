// Package pencil finds the index of a linear differential-algebraic system, and
// its degrees of freedom, exactly and with a proof.
//
// Write the system as A(s)·x = f, where s stands for d/dt. The entries of A are
// polynomials in s. Their coefficients may be numbers, or formulas in parameters
// such as R and C, which commute. A pencil is such a matrix of degree at most
// one: the system E·x′ = A·x is the pencil s·E − A.
//
//	a, err := pencil.Parse("[[C*s + G, -C*s], [-C*s, C*s + H]]", field.Rationals{})
//	result, err := pencil.Compute(ctx, a, nil)
//	fmt.Println(result.Index, result.Freedom) // 1 1
//
// Choose it when structural analysis or a floating-point staircase form cannot be
// trusted. The first reads only which entries are nonzero, and goes wrong when
// terms cancel. The second must guess which small numbers are zero. Choose
// package degdet instead if the unknowns do not commute, or carry costs.
//
//	to                                        use
//	build a matrix                            Parse, Read, ReadDescriptor, New, Descriptor, FromTerms
//	get the index and the other structure     Compute
//	see where structural analysis goes wrong  Result.Pattern
//	lower the index to at most 1              Reduce
//	check an answer                           Verify, VerifyReduction
//
// # What is computed
//
// Let δ(k) be the greatest degree of a k×k minor. [Compute] gives it for every k,
// for a matrix of any shape and degree. A regular n×n system has δ(n) degrees of
// freedom, and a regular pencil has the index δ(n−1) − δ(n) + 1. For any pencil it
// also gives the rest of the Kronecker form, except where the finite eigenvalues
// lie: the sizes of the blocks at infinity, and the minimal indices.
//
// Numbers are exact, so 0.1 + 0.2 − 0.3 cancels, and 0.333 does not cancel 1/3. If
// the decimals in a file are measurements, read it with [matio.Mixed]: the
// integers, which come from conservation laws, stay, and every other number
// becomes a parameter of its own (Murota, "Matrices and Matroids for Systems
// Analysis", 2000).
//
// # How sure it is
//
// Values for the parameters prove lower bounds on δ. Combinations of rows and
// columns, with weights, prove upper bounds. They always meet for numbers and
// for mixed matrices, in which each parameter is in one term. They usually meet
// otherwise, and fail only if a cancellation needs the parameters to commute, or
// needs a relation between their products. Then [Result.Exact] is false, and
// [Result.ErrorBound] bounds the chance that the answer is wrong. The same goes
// for the minimal indices of a pencil with parameters.
package pencil
