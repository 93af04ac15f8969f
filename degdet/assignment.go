package degdet

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/work"
)

// isAssignment reports whether a square space is a graph whose costs the assignment engine takes.
func isAssignment[E any](s *linalg.Space[E], costs []int64) bool {
	limit := matching.Limit[int64](s.Rows, s.Cols)
	for _, cost := range costs {
		if cost < -limit || cost > limit {
			return false
		}
	}
	return isGraph(s)
}

// assign solves such a space. The engine minimises the negated costs, so its
// prices are the potentials: α + β ≤ −c. No cost is ever made a big.Int.
func assign[E any](r *run, e *kernel.Engine[E], s *linalg.Space[E], costs []int64) (*solution[E], error) {
	n, t := s.Rows, s.Sparse
	best := matching.Assign(r.env, costTable(r.env, n, t.Var, t.Row, t.Col, costs), matching.Full)
	r.counts.Phases++
	if best.Size < n {
		return solve(r, e, s, nil) // it is singular, which takes no costs to prove
	}
	var tight []linalg.Term[E]
	for _, k := range tightEntries(best, t.Var, t.Row, t.Col, costs) {
		tight = appendTerm(e, tight, t.At(k))
	}
	leading := linalg.NewSpace(e, n, n, s.Vars, tight)
	rank, err := ncRank(r, e, leading)
	if err != nil {
		return nil, err
	}
	result := &Result[E]{Alpha: zeros(n), Beta: zeros(n), Witness: rank.Witness}
	for i := range n {
		result.Alpha[i].SetInt64(best.Row[i])
		result.Beta[i].SetInt64(best.Col[i])
	}
	result.Degree = objective(result.Alpha, result.Beta)
	return &solution[E]{result, leading, rank}, nil
}

// negatedCost returns the engine's cost for a variable, or for linalg.Constant.
func negatedCost(costs []int64, variable int32) int64 {
	if variable == linalg.Constant {
		return 0
	}
	return -costs[variable]
}

// costTable returns the table of the entries of an n×n graph, dense if a quarter of it is filled.
func costTable(env *work.Env, n int, variables, rows, cols []int32, costs []int64) *matching.Table[int64] {
	area := float64(n) * float64(n)
	if 4*float64(len(variables)) < area {
		env.Reserve("the table of costs", 24*float64(len(variables))+100*float64(n))
		negated := make([]int64, len(variables))
		for k, variable := range variables {
			negated[k] = negatedCost(costs, variable)
		}
		return matching.NewTable(n, n, rows, cols, negated)
	}
	env.Reserve("the table of costs", 8*area)
	table := slices.Repeat([]int64{matching.Forbidden[int64]()}, n*n)
	for k, variable := range variables {
		cell := &table[int(rows[k])*n+int(cols[k])]
		*cell = min(*cell, negatedCost(costs, variable))
	}
	return &matching.Table[int64]{Rows: n, Cols: n, Cost: table}
}

// tightEntries lists the entries of the leading matrix.
func tightEntries(best *matching.Assignment[int64], variables, rows, cols []int32, costs []int64) (tight []int) {
	for k, variable := range variables {
		if best.Row[rows[k]]+best.Col[cols[k]] == negatedCost(costs, variable) {
			tight = append(tight, k)
		}
	}
	return tight
}
