package matching

import (
	"math"
	"slices"

	engine "github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/work"
)

// Number is a type of costs.
type Number interface{ int64 | float64 }

// Forbidden is the int64 cost of a pair that must not be chosen. Among float64
// costs, write +Inf when the total is to be least, and −Inf when greatest.
const Forbidden int64 = math.MaxInt64

// Costs is a table of what it costs to pair each row with each column. It does
// not change once it is made, shares no memory with what it was made from, and
// may be used by several goroutines at once. The zero value is not valid.
//
// So that no sum overflows, the magnitude of an int64 cost must be at most
// 2^56/(n+1), where n is the lesser of the numbers of rows and columns. For a
// float64 it is 2^1018/(n+1). To rule a pair out, forbid it.
type Costs[C Number] struct {
	table *engine.Table[C]
	// The first pairs that were +Inf and −Inf. The table forbids both kinds.
	plusInf, minusInf *Pair
}

// Pair is a row with a column. Both count from 0.
type Pair struct{ Row, Col int }

// Entry is a pair that is allowed, and its cost.
type Entry[C Number] struct {
	Row, Col int
	Cost     C
}

// Dense returns the table in which row i and column j cost rows[i][j].
func Dense[C Number](rows [][]C) (*Costs[C], error) {
	cols := 0
	for i, row := range rows {
		if cols = len(rows[0]); len(row) != cols {
			return nil, failure(ErrShape, "row %d has %d costs, and row 0 has %d", i, len(row), cols)
		}
	}
	return denseCosts(work.Background(), len(rows), cols, func(i int, row []C) { copy(row, rows[i]) })
}

// Matrix is the part of gonum's mat.Matrix that [FromMatrix] needs.
type Matrix interface {
	Dims() (rows, cols int)
	At(i, j int) float64
}

// FromMatrix returns the table in which row i and column j cost m.At(i, j).
func FromMatrix(m Matrix) (*Costs[float64], error) {
	if m == nil {
		return nil, errNoCosts
	}
	rows, cols := m.Dims()
	// A caller's matrix need not be safe to read from two goroutines.
	return denseCosts(work.Background().Serial(), rows, cols, func(i int, row []float64) {
		for j := range row {
			row[j] = m.At(i, j)
		}
	})
}

func denseCosts[C Number](env *work.Env, rows, cols int, fill func(i int, row []C)) (_ *Costs[C], err error) {
	defer work.Catch("matching", &err)
	if err := checkShape(rows, cols, 8*float64(rows)*float64(cols)); err != nil {
		return nil, err
	}
	costs := &Costs[C]{table: &engine.Table[C]{Rows: rows, Cols: cols, Cost: make([]C, rows*cols)}}
	limit := engine.Limit[C](rows, cols)
	unusual := make([]bool, rows)
	env.Ranges(rows, 1+(1<<16)/max(1, cols), 2*float64(rows)*float64(cols), func(top, bottom int) {
		for i := top; i < bottom; i++ {
			row := costs.table.Row(int32(i)).Cost
			fill(i, row)
			unusual[i] = slices.ContainsFunc(row, func(cost C) bool { return !within(cost, limit) })
		}
	})
	for i := range rows {
		if !unusual[i] {
			continue
		}
		row := costs.table.Row(int32(i)).Cost
		for j, cost := range row {
			if within(cost, limit) {
				continue
			}
			if err := costs.forbid(i, j, cost, limit); err != nil {
				return nil, err
			}
			row[j] = engine.Forbidden[C]()
		}
	}
	return costs, nil
}

// Sparse returns the table of the given shape in which only the listed pairs
// are allowed. A pair that is listed twice may be had at either cost.
func Sparse[C Number](rows, cols int, entries []Entry[C]) (_ *Costs[C], err error) {
	defer work.Catch("matching", &err)
	if err := checkShape(rows, cols, 8*float64(rows)+28*float64(len(entries))); err != nil {
		return nil, err
	}
	costs, limit := &Costs[C]{}, engine.Limit[C](rows, cols)
	row, col := make([]int32, 0, len(entries)), make([]int32, 0, len(entries))
	cost := make([]C, 0, len(entries))
	for k, e := range entries {
		if e.Row < 0 || e.Row >= rows || e.Col < 0 || e.Col >= cols {
			return nil, failure(ErrShape, "entry %d is at row %d, column %d of a %d×%d table",
				k, e.Row, e.Col, rows, cols)
		}
		if within(e.Cost, limit) {
			row, col, cost = append(row, int32(e.Row)), append(col, int32(e.Col)), append(cost, e.Cost)
		} else if err := costs.forbid(e.Row, e.Col, e.Cost, limit); err != nil {
			return nil, err
		}
	}
	costs.table = engine.NewTable(rows, cols, row, col, cost)
	return costs, nil
}

// within is false for NaN.
func within[C Number](cost, limit C) bool { return -limit <= cost && cost <= limit }

// checkShape refuses a negative size. It unwinds if the table would not fit.
func checkShape(rows, cols int, bytes float64) error {
	if rows < 0 || cols < 0 {
		return failure(ErrShape, "a table cannot be %d×%d", rows, cols)
	}
	env := work.Background()
	env.Index("the number of rows or columns", float64(max(rows, cols))+1)
	env.Reserve("a table of costs", bytes)
	return nil
}

// forbid notes a cost beyond the limit, and returns an error unless it forbids its pair.
func (c *Costs[C]) forbid(row, col int, cost, limit C) error {
	var first **Pair
	switch value := float64(cost); {
	case !engine.IsFloat[C]() && int64(cost) == Forbidden:
		return nil
	case math.IsInf(value, 1):
		first = &c.plusInf
	case math.IsInf(value, -1):
		first = &c.minusInf
	case math.IsNaN(value):
		return failure(ErrArgument, "the cost at row %d, column %d is NaN; an infinity forbids a pair", row, col)
	default:
		return failure(ErrTooLarge, "the cost at row %d, column %d is %v, and beyond ±%v sums could overflow; "+
			"to rule a pair out, write Forbidden, or an infinity among floats", row, col, cost, limit)
	}
	if *first == nil {
		*first = &Pair{row, col}
	}
	return nil
}

// Dims returns the numbers of rows and columns.
func (c *Costs[C]) Dims() (rows, cols int) {
	if c == nil || c.table == nil {
		return 0, 0
	}
	return c.table.Rows, c.table.Cols
}

var errNoCosts = failure(ErrShape, "there are no costs; make them with Dense, Sparse or FromMatrix")

// toMinimize checks that the goal suits the costs, and returns the table whose
// least assignment meets it.
func (c *Costs[C]) toMinimize(env *work.Env, goal Goal) (*engine.Table[C], error) {
	if c == nil || c.table == nil {
		return nil, errNoCosts
	}
	if err := goal.check(c.Dims()); err != nil {
		return nil, err
	}
	const unbounded = "the cost at row %d, column %d is %s, so the total has no %s value; to forbid a pair, write %s"
	if !goal.Maximize {
		if at := c.minusInf; at != nil {
			return nil, failure(ErrArgument, unbounded, at.Row, at.Col, "-Inf", "least", "+Inf")
		}
		return c.table, nil
	}
	if at := c.plusInf; at != nil {
		return nil, failure(ErrArgument, unbounded, at.Row, at.Col, "+Inf", "greatest", "-Inf")
	}
	env.Reserve("the negated costs", 8*float64(len(c.table.Cost)))
	negated, forbidden := *c.table, engine.Forbidden[C]()
	negated.Cost = make([]C, len(c.table.Cost))
	env.Ranges(len(negated.Cost), 1<<16, float64(len(negated.Cost)), func(low, high int) {
		for k, cost := range c.table.Cost[low:high] {
			if cost != forbidden {
				cost = -cost
			}
			negated.Cost[low+k] = cost
		}
	})
	return &negated, nil
}
