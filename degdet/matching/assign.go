package matching

import (
	"context"

	engine "github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/work"
)

// Assign returns a best assignment that meets the goal. If there is none, the
// error is an [*InfeasibleError].
//
// For k pairs and a table of m allowed pairs it takes O(k·m·log m) time at worst,
// and random costs take far less. It needs a few more copies of the table.
func Assign[C Number](ctx context.Context, costs *Costs[C], goal Goal, opts *Options) (_ *Result[C], err error) {
	defer work.Catch("matching", &err)
	env := opts.env(ctx)
	table, err := costs.toMinimize(env, goal)
	if err != nil {
		return nil, err
	}
	found := search(env, table, goal)
	if required := goal.required(costs.Dims()); found.Size < required {
		obstacle, most := findObstacle(env, table)
		return nil, &InfeasibleError{Required: required, Most: most, Obstacle: obstacle}
	}
	result := &Result[C]{RowDual: found.Row, ColDual: found.Col, PairDual: found.Pair}
	result.Pairs = make([]Pair, 0, found.Size)
	for row, col := range found.OfRow {
		if col != engine.None {
			result.Pairs = append(result.Pairs, Pair{row, int(col)})
		}
	}
	if goal.Size == Largest && found.Size < min(costs.Dims()) {
		obstacle, _ := findObstacle(env, table)
		result.Obstacle = &obstacle
	}
	if engine.IsFloat[C]() {
		for row, most := range greatestRowDuals(env, table, result) {
			result.RowDual[row] = min(result.RowDual[row], most)
		}
	}
	result.Cost, result.Gap = totalAndGap(table, result)
	if goal.Maximize {
		result = result.negated()
	}
	return result, nil
}

// search runs the engine that suits the goal.
func search[C Number](env *work.Env, table *engine.Table[C], goal Goal) *engine.Assignment[C] {
	full := min(table.Rows, table.Cols)
	switch {
	case goal.Size == Any:
		return engine.Assign(env, table, engine.AnySize)
	case goal.Size == Exactly && goal.Pairs < full:
		return engine.Assign(env, table, goal.Pairs)
	}
	// A full assignment is the quickest to find, and there usually is one.
	found := engine.Assign(env, table, engine.Full)
	if goal.Size == Largest && found.Size < full {
		return engine.Assign(env, table, full)
	}
	return found
}

// findObstacle returns what keeps the shorter side of a table from being wholly
// assigned, and the most pairs that there can be.
func findObstacle[C Number](env *work.Env, table *engine.Table[C]) (obstacle Obstacle, most int) {
	rows, cols := table.Allowed(env)
	m := engine.Maximum(env, table.Rows, table.Cols, rows, cols)
	if table.Rows > table.Cols {
		many, few := m.Mirror().Deficient()
		return Obstacle{Rows: members(few), Cols: members(many), OfColumns: true}, m.Size
	}
	many, few := m.Deficient()
	return Obstacle{Rows: members(many), Cols: members(few)}, m.Size
}

func members(set []bool) (indices []int) {
	for i, in := range set {
		if in {
			indices = append(indices, i)
		}
	}
	return indices
}

// negated returns the same result for costs of the opposite sign.
func (r *Result[C]) negated() *Result[C] {
	// Subtracting from zero, unlike negating, never gives the float −0.
	negate := func(values []C) []C {
		opposites := make([]C, len(values))
		for i, value := range values {
			opposites[i] = 0 - value
		}
		return opposites
	}
	opposite := *r
	opposite.Cost, opposite.PairDual = 0-r.Cost, 0-r.PairDual
	opposite.RowDual, opposite.ColDual = negate(r.RowDual), negate(r.ColDual)
	return &opposite
}
