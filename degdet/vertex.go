package degdet

import (
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/ncrank"
)

// findVertex returns an optimal vertex (Theorem 4.8). The optimal face is the
// polytope of the leading matrix, so the costs play no further part.
func findVertex[E any](r *run, e *kernel.Engine[E], found *solution[E]) (*Vertex[E], error) {
	u := &Vertex[E]{Uses: make([]int, found.leading.Vars)}
	if isGraph(found.leading) {
		matchedVertex(e, found.leading, u)
	} else {
		part, err := essential(r, e, found.leading, found.rank)
		if err == nil {
			err = greatestVertex(r, e, part, u)
		}
		if err != nil {
			return nil, err
		}
	}
	return u, proveVertex(r, e, found.leading, u)
}

// proveVertex sets the proof that u is a vertex of the polytope of s.
func proveVertex[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], u *Vertex[E]) error {
	face, costs, _, err := isolate(e, s, u)
	if err != nil {
		return err
	}
	method := r.Method
	if isGraph(face) {
		// On a graph, descent takes at most n steps, however long the costs.
		method = Descent
	}
	found, err := solveRegular(r, e, face, costs, method)
	if err != nil {
		return err
	}
	u.Proof = found.Result
	return nil
}

// greatestVertex sets u to the lexicographically greatest vertex of s.
//
// The paper perturbs the costs as in (4.8), and then computes one more degree
// for each coordinate (4.9). Here the coordinates are read off as the digits of
// the first degree.
func greatestVertex[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], u *Vertex[E]) error {
	variables, rank, total := occurring(s), ranks(e, s), 0
	for _, variable := range variables {
		*u.uses(variable) = rank[variable]
		total += rank[variable]
	}
	if total == s.Rows {
		return nil
	}
	costs, _ := placeValues(s.Vars, variables, rank)
	found, err := solveRegular(r, e, s, costs, r.Method)
	if err != nil {
		return err
	}
	rest := found.Degree
	for _, variable := range variables {
		digit, remainder := new(big.Int).QuoRem(rest, costs.of(variable), new(big.Int))
		*u.uses(variable), rest = int(digit.Int64()), remainder
	}
	return nil
}

// essential returns a part of s with the same nc-rank and at most that many
// variables. Over Q and number fields it chooses them modulo the witness's prime.
func essential[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], rank *ncrank.Result[E],
) (part *linalg.Space[E], err error) {
	w := rank.Witness
	s = restrict(e, s, func(variable int) bool {
		_, listed := slices.BinarySearch(w.Vars, variable)
		return listed || variable == linalg.Constant
	})
	var kept map[int]int
	if w.Prime == 0 {
		kept, err = prune(r, e, s, rank.Rank)
	} else {
		var m modular.Map
		if m, err = modular.DomainOf(e.Field).NewMap(w.Prime, w.Root); err != nil {
			return nil, err
		}
		word, reduced, _ := linalg.Modulo(e, s, m) // as it did for the witness
		kept, err = prune(r, word, reduced, rank.Rank)
	}
	return restrict(e, s, func(variable int) bool { return kept[variable] > 0 }), err
}

// prune returns a minimal set of variables with the nc-rank of s, which is
// target, each with the rank of its coefficient. It drops whole runs of
// variables where it can, and halves those where it cannot.
func prune[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], target int) (kept map[int]int, err error) {
	kept, spare := ranks(e, s), -target
	for _, rank := range kept {
		spare += rank
	}
	var drop func(variables []int)
	drop = func(variables []int) {
		if spare == 0 || len(variables) == 0 || err != nil {
			return
		}
		loss := 0
		for _, variable := range variables {
			loss += kept[variable]
		}
		if loss <= spare {
			rest := restrict(e, s, func(variable int) bool { return variable < variables[0] || variable > variables[len(variables)-1] })
			var rank *ncrank.Result[E]
			if rank, err = ncRank(r, e, rest); err == nil && rank.Rank == target {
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
	return kept, err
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
