package matching

import (
	"fmt"

	"github.com/edmonds/edmonds/internal/describe"
)

// Result is an assignment with its proof. [Verify] trusts nothing in it.
type Result[C Number] struct {
	// Pairs is the assignment, in the order of its rows.
	Pairs []Pair
	// Cost is its total. Floats are added exactly, and rounded once.
	Cost C
	// Gap bounds how much better than the exact total any assignment can be. It
	// is zero for int64 costs: the assignment is then optimal.
	Gap C

	// RowDual, ColDual and PairDual are the proof. For a least total, every
	// allowed pair has
	//
	//	RowDual[i] + ColDual[j] + PairDual ≤ cost(i, j),
	//
	// and RowDual and ColDual are at most zero, except on a side that the goal
	// assigns wholly. So no assignment of k pairs costs less than
	//
	//	ΣRowDual + ΣColDual + k·PairDual,
	//
	// which is within Gap of the total. For a greatest total, each inequality is
	// reversed. PairDual is zero if the size is [Full] or [Any].
	RowDual, ColDual []C
	PairDual         C

	// Obstacle proves that there can be no more pairs. It is set if the size is
	// [Largest] and both a row and a column are left over.
	Obstacle *Obstacle
}

// String describes the result in a line or two.
func (r *Result[C]) String() string {
	if r == nil {
		return describe.Nil
	}
	text := fmt.Sprintf("total %v, optimal", r.Cost)
	if r.Gap != 0 {
		text += fmt.Sprintf(" to within %.2g", float64(r.Gap))
	}
	text += ", with the pairs " + describe.List(r.Pairs)
	if r.Obstacle != nil {
		text += "\nno more are possible: " + r.Obstacle.String()
	}
	return text
}

// Obstacle is a set of rows that have too few columns between them, as in Hall's
// theorem. At least len(Rows) − len(Cols) rows must stay unassigned. It is the
// smallest set that falls so far short: the rows that can be the ones left over.
type Obstacle struct {
	// Rows and Cols ascend. No pair outside Cols is allowed to any of Rows.
	Rows, Cols []int
	// OfColumns exchanges the parts of rows and columns. It is set if the table
	// has more rows than columns, since rows are then left over anyway.
	OfColumns bool
}

// String says which rows have only which columns.
func (o Obstacle) String() string {
	many, few := counted("row", o.Rows), counted("column", o.Cols)
	if o.OfColumns {
		many, few = few, many
	}
	if _, partners := o.sides(); len(partners) > 0 {
		few = "only " + few
	}
	return many + " can take " + few
}

// sides returns the lines at fault, and the partners that they have.
func (o Obstacle) sides() (many, few []int) {
	if o.OfColumns {
		return o.Cols, o.Rows
	}
	return o.Rows, o.Cols
}

// InfeasibleError reports that no assignment has as many pairs as the goal
// requires. [VerifyInfeasible] checks it. The size [Largest] never gives it.
type InfeasibleError struct {
	// Required is the number of pairs that was asked for, and Most the number possible.
	Required, Most int
	// Obstacle names the rows or columns at fault.
	Obstacle Obstacle
}

func (e *InfeasibleError) Error() string {
	return fmt.Sprintf("matching: infeasible: %d of %d pairs can be made, because %v", e.Most, e.Required, e.Obstacle)
}

func counted(noun string, numbers []int) string {
	switch len(numbers) {
	case 0:
		return "no " + noun
	case 1:
		return fmt.Sprint(noun, " ", numbers[0])
	}
	return noun + "s " + describe.List(numbers)
}
