// Package freefield decides identities between formulas whose variables do not
// commute, such as matrix formulas with inverses. Use it to ask whether
//
//	(x + x*y^-1*x)^-1 = x^-1 - (x + y)^-1
//
// holds for square matrices of every size, or to find the rank of a matrix of
// such formulas. If all entries are linear, package ncrank is enough. If the
// variables stand for numbers, and so commute, choose package symbolic.
//
// A formula stands for an element of the free skew field (Amitsur, Cohn). Two
// are equal if they agree on all square matrices, of every size, at which both
// are defined. The variables are all square and of one size, and a constant
// means that multiple of the identity. There is no transpose, trace or
// determinant. Every field of coefficients works.
//
//	question                            function           checked by
//	are two formulas equal?             Equal, IsZero      Verify
//	what is the rank of a matrix?       Rank               VerifyRank
//	is an entry of its inverse zero?    InverseEntry       VerifyInverseEntry
//	how does a linear matrix factor?    Factor             VerifyFactor
//
// "Equal" comes with a certificate, and "different" with small matrices at
// which the sides differ. Randomness affects only the running time and those
// matrices, never the verdict.
//
// # Formulas
//
// [Parse] reads the grammar of package matio: + − *, integer powers, inverses
// as x^-1, x^(-1), x**-1 or inv(x), and exact constants. A quotient a/b is
// refused unless b is constant, since it may mean a*b^-1 or b^-1*a. [Var],
// [Int] and the methods of [Formula] build formulas in code. A formula that
// inverts zero anywhere has no value, and the error is an [*UndefinedError].
//
// # The method
//
// The reductions are those of Garg, Gurvits, Oliveira and Wigderson, "A
// deterministic polynomial time algorithm for non-commutative rational identity
// testing", §3.2 and §4.1–4.2, whose numbering the comments use. Each product
// and inverse gets an unknown and a linear equation ([Linearize], [Higman]).
// That turns every question into the rank of a sparse linear matrix, which
// package ncrank finds and proves.
//
// # Limits
//
// Past a limit, the error matches [matrix.ErrTooLarge].
//
//	nested parentheses               5,000
//	exponent                         ±10,000
//	expanded size of a formula       1,000,000 gates
//	expanded size of a matrix        4,000,000 gates
//	a constant                       2^18 bits
//	all coefficients, linearised     2^30 bits
//	an entry during Evaluate         2^20 bits
package freefield
