package degdet

import (
	"math/big"

	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// Result is a degree with its proof. [Verify] trusts nothing in it.
type Result[E any] struct {
	// Singular says that the space has less than full nc-rank, so the degree is
	// −∞ whatever the costs (Lemma 2.5). Then only Shrunk, Image, Witness and
	// Counts are set.
	Singular bool
	// Degree is the degree of the Dieudonné determinant, −ΣAlpha − ΣBeta.
	Degree *big.Int

	// S and T change the bases of rows and columns. nil stands for the identity.
	S, T *matrix.Dense[E]
	// Alpha and Beta are the potentials of rows and columns. Where S·Ak·T has a
	// nonzero entry (i, j), Alpha[i] + Beta[j] + ck ≤ 0. In the paper's terms,
	// P = (t^Alpha)·S and Q = T·(t^Beta) solve problem (D).
	Alpha, Beta []*big.Int
	// Witness proves that the leading matrix, made of the entries that meet that
	// bound, has full nc-rank. If its Size is 1, the ordinary determinant, with
	// commuting variables, has the same degree (Lemma 2.4). If Singular, it
	// proves the nc-rank of the space.
	Witness ncrank.Witness[E]

	// Shrunk and Image prove a space singular: every coefficient sends Shrunk
	// into Image, which is smaller. The difference is n minus the nc-rank, which
	// Witness proves.
	Shrunk, Image *matrix.Subspace[E]

	// Vertex is an optimal solution, if [Options.Vertex] asked for one.
	Vertex *Vertex[E]

	// Counts measures the work. It is no part of the proof.
	Counts Counts
}

// Vertex is a vertex of the nc-Newton polytope at which the costs are greatest
// (Theorem 4.8). Its coordinates add up to n, and their cost is the degree.
type Vertex[E any] struct {
	// Uses says how often each variable is used, which is at most the rank of
	// its coefficient. It is 1 on the edges of an assignment or the elements of
	// a common base, and twice the value of an edge in a fractional matching.
	Uses []int
	// Constant says how often the constant term is used.
	Constant int
	// Proof shows that the point is a vertex. It is the result for the used part
	// of the leading matrix, under costs at which no other point could reach
	// its degree.
	Proof *Result[E]
}

// Counts holds totals over a whole computation, with all its primes and the
// search for a vertex.
type Counts struct {
	// Phases counts the descents to an optimum: one for each bit when scaling.
	Phases int
	// Steps counts the moves of the potentials.
	Steps int
	// Ranks counts the nc-ranks that were computed; for a graph, the matchings.
	Ranks int
	// Primes counts the reductions of Q or a number field to a prime field.
	Primes int
}
