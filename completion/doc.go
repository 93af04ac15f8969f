// Package completion chooses values for the variables of a matrix
// A0 + A1·x1 + … + Am·xm so that its rank is the least or the greatest. It
// follows Buss, Frandsen and Shallit, "The computational complexity of some
// problems of linear algebra" (1999).
//
// Choose it to fill in the missing entries of a matrix, to solve a MinRank
// instance, or to find an actual point of high rank. For the rank when the
// variables stay unknown, choose package symbolic, or ncrank if they do not commute.
//
// # Solvers
//
//	question                 function                  fields    cost
//	least rank               MinRank, RankAtMost       finite    exponential
//	  row-partitionable      MinCompletion             any       one elimination
//	  of a rational series   MinSeries                 any       one elimination
//	greatest rank            MaxRank                   any       exponential in a small field
//	  over extensions        MaxRankOverClosure        any       polynomial, random
//	  each variable once     MaxCompletion             any       polynomial
//	a singular point?        Singular                  finite    exponential
//	  each variable once     Singular                  any       polynomial
//	  over extensions        SingularOverClosure       any       polynomial, random
//	an invertible point?     Nonsingular               any       as MaxRank
//	  over extensions        NonsingularOverClosure    any       polynomial, random
//
// [MinRank] and [MaxRank] use the special methods where those apply. Over a
// small field, the field itself and its extensions are different questions:
// diag(x, y, x + y) has greatest rank 2 over GF(2), and 3 over GF(4).
//
// # What is proven
//
// A [Result] has a point, proven lower and upper bounds, and whether they meet.
// A [Decision] tells No, which is proven, from ProbablyNo, which has an error
// bound, and from Unknown. A search that runs out of Options.Budget returns the
// bounds that it has reached. An ended context is an error.
//
// [Verify] always checks the point. It checks the other bound too where that has
// a short proof, which Result.Certified tells.
//
// # Reductions
//
// [FormulaToDeterminant] writes a [Formula] as a determinant. [SentenceToMinRank],
// [SentenceToSingular] and [SentenceToNonsingular] turn an existential [Sentence]
// into a question about rank. [ReadDIMACS], [CNFToMinRank] and [Assignment] do
// the same for 3-SAT and MAX-3-SAT. In the other direction, [MinRankToSentence]
// and [WriteSMTLIB] let an SMT solver decide the least rank over the reals.
package completion
