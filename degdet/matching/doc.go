// Package matching solves assignment and matching problems on plain numbers and
// graphs. Each answer comes with a short proof that none is better.
//
// Choose it when the problem is a table of costs or a list of edges. Package
// degdet generalises the assignment problem, with matrices in place of edges.
//
// # Assignment
//
// [Assign] pairs rows with columns, each at most once, at the least or the
// greatest total cost. The [Costs] are int64 or float64, in a table of any shape
// that may forbid pairs. They come from [Dense], [Sparse] or [FromMatrix], which
// takes a gonum matrix. A [Goal] says how many pairs are wanted.
//
// The proof is the dual of a linear program. It gives a number to each row, to
// each column, and to a pair as such, so that no pair costs less than the sum of
// its three numbers. Adding those up bounds the cost of every assignment, and the
// [Result] meets the bound. [Verify] checks that. If there is no assignment, an
// [InfeasibleError] names rows that have too few columns between them.
//
// # What optimal means for floats
//
// A float64 cost stands for exactly the number that it is. The search rounds, so
// of two assignments whose costs agree to about 15 digits it may take the worse.
// The proof does not round: the dual is corrected until it holds exactly, and
// [Result.Gap] is a proven bound on how much better any assignment can be. It is
// zero for int64 costs, and for floats whose sums are all exact, such as small
// whole numbers. To break near ties exactly, scale the costs to integers.
//
// # Matching in any graph
//
// [Maximum] finds the most edges that share no vertex, in a graph that may have
// odd cycles. The proof is a Tutte–Berge set, which [VerifyMaximum] checks.
//
// # The methods
//
// Assignment follows shortest augmenting paths from one row after another, as
// Jonker and Volgenant (1987) do. A given number of pairs takes the Hungarian
// method of Kuhn (1955), and a graph the blossom algorithm of Edmonds (1965).
// Nothing is random, so equal inputs give equal results.
package matching
