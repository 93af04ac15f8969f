// Package degdet computes the weighted form of the nc-rank, with a proof: the
// degree in t of the Dieudonné determinant of the square matrix
//
//	A[c] = A0 + A1·x1·t^c1 + … + Am·xm·t^cm,
//
// where the variables do not commute and each has an integer cost. That is the
// determinant for entries that do not commute. The package follows Hirai and Ikeda,
// "A cost-scaling algorithm for computing the degree of determinants", to which the
// numbers of theorems refer.
//
// Choose it when a problem that package ncrank solves has weights. The degree
// is a maximum, so negate the costs to minimise.
//
//	space               the degree is the greatest weight of
//	matrix.Bipartite    a perfect matching: the assignment problem
//	matrix.RankOne      a common base of two linear matroids, such as an arborescence
//	matrix.Tutte        a fractional perfect matching, doubled
//	skew, of rank two   a fractional perfect matroid matching, doubled
//	matrix.Partitioned  a perfect consistent 2-matching, if the blocks are 2×2
//
// [Compute] gives the degree, and with [Options.Vertex] the solution that
// attains it. [ComputeBig] takes costs of any size. [ComputeTwoMatching] is for
// 2×2 blocks. [ComputeMinors] gives the greatest degree of a minor of each size,
// so it also answers for rectangular and singular spaces.
//
// For an assignment problem on plain numbers, package degdet/matching is simpler.
// For a matrix of polynomials whose parameters commute, such as a system of
// differential equations, use package degdet/pencil.
//
// # The proof
//
// A [Result] holds constant matrices S and T and integer vectors α and β. Entry
// (i, j) of S·Ak·T is zero wherever α[i] + β[j] + ck > 0, so the degree is at
// most −Σα − Σβ. The entries with α[i] + β[j] + ck = 0 form the leading matrix.
// A witness shows that it has full nc-rank, so the bound is exact (Lemma 2.4).
// If the space itself has less than full nc-rank the degree is −∞, and a
// shrunk subspace proves that. [Verify] checks either.
//
// # The method
//
// While the leading matrix has a shrunk subspace, Deg-Det changes bases so that
// it is spanned by columns, raises β on those, and lowers α on its image, until
// another entry joins the leading matrix. Cost scaling repeats this for one bit
// of the costs after another. For a graph no basis ever changes, and this is the
// Hungarian method; unless its costs are very long, the assignment solver of package
// degdet/matching takes it directly. For other spaces over Q and number fields, the
// search runs modulo primes, and S and T are recovered from their residues.
package degdet
