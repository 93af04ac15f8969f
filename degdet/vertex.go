package degdet

import (
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/ncrank"
)

// findVertex returns an optimal vertex (Theorem 4.8). The optimal face is the
// polytope of the leading matrix, so the costs play no further part.
func findVertex[E any](r *run, e *kernel.Engine[E], found *solution[E]) *Vertex[E] {
	u := &Vertex[E]{Uses: make([]int, found.leading.Vars)}
	if isGraph(found.leading) {
		matchedVertex(e, found.leading, u)
	} else {
		greatestVertex(r, e, essential(r, e, found.leading, found.rank), u)
	}
	proveVertex(r, e, found.leading, u)
	return u
}

// proveVertex sets the proof that u is a vertex of the polytope of s.
func proveVertex[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], u *Vertex[E]) {
	face, costs, _, err := isolate(e, s, u)
	work.Propagate(err)
	method := r.Method
	if isGraph(face) {
		// On a graph, descent takes at most n steps, however long the costs.
		method = Descent
	}
	u.Proof = solveRegular(r, e, face, costs, method).Result
}

// greatestVertex sets u to the lexicographically greatest vertex of s.
//
// The paper perturbs the costs as in (4.8), and then computes one more degree
// for each coordinate (4.9). Here the coordinates are read off as the digits of
// the first degree.
func greatestVertex[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], u *Vertex[E]) {
	variables, rank, total := occurring(s), ranks(e, s), 0
	for _, variable := range variables {
		*u.uses(variable) = rank[variable]
		total += rank[variable]
	}
	if total == s.Rows {
		return
	}
	costs, _ := placeValues(s.Vars, variables, rank)
	rest := solveRegular(r, e, s, costs, r.Method).Degree
	for _, variable := range variables {
		digit, remainder := new(big.Int).QuoRem(rest, costs.of(variable), new(big.Int))
		*u.uses(variable), rest = int(digit.Int64()), remainder
	}
}

// essential returns a part of s with the same nc-rank and at most that many
// variables. Over Q and number fields it chooses them modulo the witness's prime.
func essential[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], rank *ncrank.Result[E]) *linalg.Space[E] {
	w := rank.Witness
	s = restrict(e, s, func(variable int) bool {
		_, listed := slices.BinarySearch(w.Vars, variable)
		return listed || variable == linalg.Constant
	})
	var kept map[int]int
	if w.Prime == 0 {
		kept = prune(r, e, s, rank.Rank)
	} else {
		m, err := modular.DomainOf(e.Field).NewMap(w.Prime, w.Root)
		work.Propagate(err)
		word, reduced, _ := linalg.Modulo(e, s, m) // as it did for the witness
		kept = prune(r, word, reduced, rank.Rank)
	}
	return restrict(e, s, func(variable int) bool { return kept[variable] > 0 })
}

// prune returns a minimal set of variables with the nc-rank of s, which is
// target, each with the rank of its coefficient. It drops whole runs of
// variables where it can, and halves those where it cannot.
func prune[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], target int) map[int]int {
	kept, spare := ranks(e, s), -target
	for _, rank := range kept {
		spare += rank
	}
	var drop func(variables []int)
	drop = func(variables []int) {
		if spare == 0 || len(variables) == 0 {
			return
		}
		loss := 0
		for _, variable := range variables {
			loss += kept[variable]
		}
		if loss <= spare {
			rest := restrict(e, s, func(variable int) bool { return variable < variables[0] || variable > variables[len(variables)-1] })
			if ncRank(r, e, rest).Rank == target {
				for _, variable := range variables {
					delete(kept, variable)
				}
				s, spare = rest, spare-loss
				return
			}
		}
		if half := len(variables) / 2; half > 0 {
			drop(variables[:half])
			drop(variables[half:])
		}
	}
	drop(occurring(s))
	return kept
}

// matchedVertex sets u to a vertex of a graph, from a perfect matching of its
// rows to its columns. That is a permutation. A cycle of even length in which
// every edge has its mirror image is no vertex: it lies midway between its two
// halves, doubled, and one of those takes its place.
func matchedVertex[E any](e *kernel.Engine[E], s *linalg.Space[E], u *Vertex[E]) {
	t := s.Sparse
	mate := matching.Maximum(e.Env, s.Rows, s.Cols, t.Row, t.Col).OfLeft
	variable, mirrored := make([]int, s.Rows), make([]bool, s.Rows)
	for k, row := range t.Row {
		if mate[row] == t.Col[k] {
			variable[row] = int(t.Var[k])
			mirrored[row] = k > 0 && t.Var[k-1] == t.Var[k] || k+1 < t.Len() && t.Var[k+1] == t.Var[k]
		}
	}
	seen := make([]bool, s.Rows)
	for start := range mate {
		var cycle []int
		for row := start; !seen[row]; row = int(mate[row]) {
			seen[row], cycle = true, append(cycle, row)
		}
		stride := 1
		if len(cycle)%2 == 0 && !slices.ContainsFunc(cycle, func(row int) bool { return !mirrored[row] }) {
			stride = 2
		}
		for k := 0; k < len(cycle); k += stride {
			*u.uses(variable[cycle[k]]) += stride
		}
	}
}
