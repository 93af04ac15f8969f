package matching

import (
	"context"
	"math"
	"slices"

	engine "github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/work"
)

// Verify returns nil if the result proves its claims: that its pairs meet the
// goal, that Cost is their total, and that no assignment that meets the goal is
// better by more than Gap. A refusal matches [ErrCertificate]. The check is
// exact, for floats too, and takes one pass over the table.
func Verify[C Number](costs *Costs[C], goal Goal, result *Result[C]) error {
	return VerifyContext(context.Background(), costs, goal, result, nil)
}

// VerifyContext is [Verify] with a context and limits.
func VerifyContext[C Number](
	ctx context.Context, costs *Costs[C], goal Goal, result *Result[C], opts *Options,
) (err error) {
	defer work.Catch("matching", &err)
	env := opts.env(ctx)
	table, err := costs.toMinimize(env, goal)
	if err != nil {
		return err
	}
	if result == nil {
		return errNoResult
	}
	least := result
	if goal.Maximize {
		least = result.negated()
	}
	if err := checkPairs(table, least.Pairs); err != nil {
		return err
	}
	if err := checkSize(env, table, goal, least); err != nil {
		return err
	}
	if err := checkDuals(env, table, goal, least); err != nil {
		return err
	}
	switch total, gap := totalAndGap(table, least); {
	case total != least.Cost:
		return refusal("the total of the pairs is not %v", result.Cost)
	case !engine.IsFloat[C]() && result.Gap != 0:
		return refusal("the gap is %v, and with integers it must be zero", result.Gap)
	case gap > result.Gap || math.IsNaN(float64(result.Gap)):
		return refusal("the duals leave a gap of %v, not %v", gap, result.Gap)
	}
	return nil
}

// VerifyInfeasible returns nil if the error proves that no assignment meets the
// goal, nor has more than Most pairs. A refusal matches [ErrCertificate].
func VerifyInfeasible[C Number](costs *Costs[C], goal Goal, claim *InfeasibleError) error {
	return VerifyInfeasibleContext(context.Background(), costs, goal, claim, nil)
}

// VerifyInfeasibleContext is [VerifyInfeasible] with a context and limits.
func VerifyInfeasibleContext[C Number](
	ctx context.Context, costs *Costs[C], goal Goal, claim *InfeasibleError, opts *Options,
) (err error) {
	defer work.Catch("matching", &err)
	env := opts.env(ctx)
	table, err := costs.toMinimize(env, goal)
	switch required := goal.required(costs.Dims()); {
	case err != nil:
		return err
	case claim == nil:
		return errNoResult
	case claim.Required != required:
		return refusal("the goal requires %d pairs, not %d", required, claim.Required)
	case claim.Most >= required:
		return refusal("%d pairs would meet the goal", claim.Most)
	}
	return checkObstacle(env, table, claim.Obstacle, claim.Most)
}

func refusal(format string, arguments ...any) error {
	return failure(ErrCertificate, format, arguments...)
}

var errNoResult = refusal("there is no result")

// checkPairs requires allowed pairs that share no row and no column.
func checkPairs[C Number](table *engine.Table[C], pairs []Pair) error {
	rows, cols := make([]int, len(pairs)), make([]int, len(pairs))
	for k, pair := range pairs {
		rows[k], cols[k] = pair.Row, pair.Col
	}
	if _, err := asSet(rows, table.Rows, "the assigned rows"); err != nil {
		return err
	}
	if _, err := asSet(cols, table.Cols, "the assigned columns"); err != nil {
		return err
	}
	for _, pair := range pairs {
		if table.At(int32(pair.Row), int32(pair.Col)) == engine.Forbidden[C]() {
			return refusal("row %d may not take column %d", pair.Row, pair.Col)
		}
	}
	return nil
}

// asSet requires distinct numbers from 0 to n − 1, and marks them.
func asSet(numbers []int, n int, what string) ([]bool, error) {
	set := make([]bool, n)
	for _, number := range numbers {
		if number < 0 || number >= n {
			return nil, refusal("%d is among %s, but is out of range", number, what)
		}
		if set[number] {
			return nil, refusal("%d is among %s twice", number, what)
		}
		set[number] = true
	}
	return set, nil
}

// checkSize requires as many pairs as the goal does.
func checkSize[C Number](env *work.Env, table *engine.Table[C], goal Goal, r *Result[C]) error {
	size, required := len(r.Pairs), goal.required(table.Rows, table.Cols)
	switch {
	case r.Obstacle != nil:
		if err := checkObstacle(env, table, *r.Obstacle, size); err != nil {
			return err
		}
	case goal.Size == Largest && size < min(table.Rows, table.Cols):
		return refusal("no obstacle shows that %d pairs are the most", size)
	}
	if (goal.Size == Full || goal.Size == Exactly) && size != required {
		return refusal("there are %d pairs, and the goal requires %d", size, required)
	}
	return nil
}

// checkObstacle requires that it allows exactly so many pairs.
func checkObstacle[C Number](env *work.Env, table *engine.Table[C], o Obstacle, most int) error {
	rows, err := asSet(o.Rows, table.Rows, "the obstacle's rows")
	if err != nil {
		return err
	}
	cols, err := asSet(o.Cols, table.Cols, "the obstacle's columns")
	if err != nil {
		return err
	}
	forbidden := engine.Forbidden[C]()
	for row := range int32(table.Rows) {
		env.Check()
		if rows[row] == o.OfColumns {
			continue
		}
		line := table.Row(row)
		for k, cost := range line.Cost {
			if col := line.Col(k); cost != forbidden && cols[col] == o.OfColumns {
				return refusal("row %d may take column %d, which the obstacle denies", row, col)
			}
		}
	}
	side := table.Rows
	if o.OfColumns {
		side = table.Cols
	}
	if many, few := o.sides(); side-len(many)+len(few) != most {
		return refusal("the obstacle allows %d pairs, not %d", side-len(many)+len(few), most)
	}
	return nil
}

// checkDuals requires that the duals bound every assignment that meets the goal.
func checkDuals[C Number](env *work.Env, table *engine.Table[C], goal Goal, r *Result[C]) error {
	if len(r.RowDual) != table.Rows || len(r.ColDual) != table.Cols {
		return refusal("the duals are for a %d×%d table, and this one is %d×%d",
			len(r.RowDual), len(r.ColDual), table.Rows, table.Cols)
	}
	limit := 32 * engine.Limit[C](0, 0) // a cost less two duals is then far from overflow
	outOfRange := func(dual C) bool { return dual <= -limit || dual >= limit || math.IsNaN(float64(dual)) }
	for _, duals := range [][]C{r.RowDual, r.ColDual, {r.PairDual}} {
		if slices.ContainsFunc(duals, outOfRange) {
			return refusal("a dual is not a number within ±%v", limit)
		}
	}
	if goal.Size == Any && r.PairDual != 0 {
		return refusal("the number of pairs is free, so its dual must be zero")
	}
	for _, duals := range [][]C{r.RowDual, r.ColDual} {
		whole := goal.Size != Any && len(duals) == len(r.Pairs)
		if !whole && slices.ContainsFunc(duals, func(dual C) bool { return dual > 0 }) {
			return refusal("a row or column that may be left over has a dual of the wrong sign")
		}
	}
	for row, most := range greatestRowDuals(env, table, r) {
		if r.RowDual[row] > most {
			return refusal("a pair in row %d is better than its duals allow", row)
		}
	}
	return nil
}
