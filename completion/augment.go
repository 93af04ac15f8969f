package completion

import (
	"context"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/matching"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// MaxCompletion returns the greatest rank of a matrix in which each variable
// occurs once, with a point in the field itself, however small. No extension
// gives more (Buss, Frandsen and Shallit, Corollary 26). It uses no randomness,
// and the result is exact and certified. If a variable occurs twice, the error
// wraps a [*StructureError].
//
// The paper's note added in proof credits Murota and Geelen with polynomial
// algorithms. This one augments along shortest paths, as matroid intersection
// does. For an n×n matrix it takes O(n²) memory, and O(n²) field operations for
// each pivot and each step of a path: O(n⁴) at worst, and O(n³) when paths are
// short. With no constant term it is one bipartite matching.
func MaxCompletion[E any](ctx context.Context, a *matrix.Space[E], opts *Options) (*Result[E], error) {
	return run(ctx, a, opts, func(j *job[E]) (*Result[E], error) {
		unknowns, err := j.unknowns()
		if err != nil {
			return nil, err
		}
		return j.maxCompletion(unknowns), nil
	})
}

// place is an entry of a matrix.
type place struct{ row, col int }

// augmentation is the outcome of the search for augmenting paths.
type augmentation struct {
	rank int
	// raises says how often one was added to each unknown entry.
	raises []int64
	// rows and cols mark what the last search reached. Every unknown of a
	// marked column is in a marked row.
	rows, cols []bool
}

func (j *job[E]) maxCompletion(unknowns []linalg.Term[E]) *Result[E] {
	e, places := j.e, make([]place, len(unknowns))
	for k, u := range unknowns {
		places[k] = place{u.Row, u.Col}
	}
	if !j.space.HasConstant() {
		return j.certify(unknowns, j.match(places))
	}
	constant := j.space.Evaluate(e, linalg.Point[E]{Size: 1})
	// Fractions grow, so a prime goes first. The rank modulo it is no more than
	// the true one, and the upper bound is checked in the field itself.
	if domain := modular.DomainOf(e.Field); domain.Liftable() {
		m := domain.Maps(0)[0]
		word := kernel.New[uint64](m.Field, e.Env)
		if reduced, ok := linalg.MapVectors(word, constant, modular.Reducer[E](m)); ok {
			if r := j.certify(unknowns, augment(word, reduced, places)); r.Exact {
				return r
			}
		}
	}
	return j.certify(unknowns, augment(e, constant, places))
}

func (j *job[E]) match(places []place) augmentation {
	rows, cols := make([]int32, len(places)), make([]int32, len(places))
	for k, at := range places {
		rows[k], cols[k] = int32(at.row), int32(at.col)
	}
	m := matching.Maximum(j.e.Env, j.space.Rows, j.space.Cols, rows, cols)
	found := augmentation{rank: m.Size, raises: make([]int64, len(places))}
	found.cols, found.rows = m.Mirror().Deficient()
	for k := range places {
		if m.OfLeft[rows[k]] == cols[k] {
			found.raises[k] = 1
		}
	}
	return found
}

// certify returns the point of an augmentation, and bounds the rank by the
// vectors on the marked columns that the constant term sends to the marked rows.
func (j *job[E]) certify(unknowns []linalg.Term[E], found augmentation) *Result[E] {
	e, rows, cols := j.e, j.space.Rows, j.space.Cols
	r := &Result[E]{Maximum: true, Point: zeros(e, j.space.Vars), Rank: found.rank, Lower: found.rank, Upper: j.fullRank()}
	for k, u := range unknowns {
		if found.raises[k] > 0 {
			r.Point[u.Var] = e.Mul(field.FromInt(e.Field, found.raises[k]), e.Inv(u.Coef))
		}
	}
	if r.Lower == r.Upper {
		return r.settle(true)
	}
	var equations []linalg.Term[E]
	for term := range j.space.Terms(e) {
		if term.Var == linalg.Constant && found.cols[term.Col] && !found.rows[term.Row] {
			equations = append(equations, term)
		}
	}
	for col, marked := range found.cols {
		if !marked {
			equations = append(equations, linalg.Term[E]{Var: linalg.Constant, Row: rows + col, Col: col, Coef: e.One()})
		}
	}
	shrunk := linalg.Kernel(e, cols, linalg.From(linalg.Settle(e, linalg.Assemble(e, rows+cols, cols, equations))))
	r.Shrunk, r.Upper = raw.WrapSubspace(e, shrunk), cols-shrunk.Dim()
	for _, marked := range found.rows {
		if marked {
			r.Upper++
		}
	}
	return r.settle(true)
}

const none = -1

// tableau is L·(B | I) for the current completion B and an invertible L. In
// the left part, each row is zero or has a pivot that is alone in its column.
// So the zero rows hold the left kernel of B, and the others a partial inverse.
type tableau[E any] struct {
	e          *kernel.Engine[E]
	m          kernel.Mat[E]
	rows, cols int
	pivotOf    []int // the column of each row's pivot, or none
	rowOf      []int // the row of each column's pivot, or none
}

// augment raises unknown entries of a matrix until its rank is the greatest.
func augment[E any](e *kernel.Engine[E], constant linalg.Vectors[E], unknowns []place) augmentation {
	rows, cols := constant.Dims()
	t := &tableau[E]{e: e, m: e.Zeros(rows, cols+rows), rows: rows, cols: cols}
	t.pivotOf, t.rowOf = slices.Repeat([]int{none}, rows), slices.Repeat([]int{none}, cols)
	for i := range rows {
		t.m.Set(i, cols+i, e.One())
		for col, value := range constant.Entries(e, i) {
			t.m.Set(i, col, value)
		}
	}
	inColumn := make([][]int, cols)
	for k, at := range unknowns {
		inColumn[at.col] = append(inColumn[at.col], k)
	}
	found := augmentation{raises: make([]int64, len(unknowns))}
	for {
		found.rank = t.eliminate()
		path := t.shortestPath(unknowns, inColumn, &found)
		if path == nil {
			return found
		}
		for _, k := range path {
			found.raises[k]++
			t.raise(unknowns[k])
		}
	}
}

// eliminate gives a pivot to each row that needs one, and returns the rank.
func (t *tableau[E]) eliminate() (rank int) {
	e := t.e
	for p := range t.rows {
		if row := t.m.Row(p); t.pivotOf[p] == none {
			col := e.FirstNonzero(row[:t.cols])
			if col < 0 {
				continue
			}
			e.Scale(row, e.Inv(row[col]))
			for i := range t.rows {
				if factor := t.m.At(i, col); i != p && !e.IsZero(factor) {
					e.Env.Check()
					e.AddScaled(t.m.Row(i), row, e.Neg(factor))
				}
			}
			t.pivotOf[p], t.rowOf[col] = col, p
		}
		rank++
	}
	return rank
}

// raise adds one to an entry of B. Its column loses its pivot.
func (t *tableau[E]) raise(at place) {
	for i := range t.rows {
		row := t.m.Row(i)
		row[at.col] = t.e.Add(row[at.col], row[t.cols+at.row])
	}
	if p := t.rowOf[at.col]; p != none {
		t.pivotOf[p], t.rowOf[at.col] = none, none
	}
}

// shortestPath returns unknowns that raise the rank if each is raised by one,
// or nil if there are none. It marks in found what it reaches.
//
// A path starts at a column that the kernel of B uses, goes to a row by an
// unknown and back to a column by a nonzero of the inverse, and ends at a row
// that the left kernel uses. A shortest one has no shortcut, so the minor that
// it borders is a single product, which is not zero.
func (t *tableau[E]) shortestPath(unknowns []place, inColumn [][]int, found *augmentation) []int {
	e := t.e
	found.rows, found.cols = make([]bool, t.rows), make([]bool, t.cols)
	var queue []int
	before := make([]int, t.cols) // the unknown before each column on its path
	reach := func(col, by int) {
		found.cols[col], before[col], queue = true, by, append(queue, col)
	}
	for col, p := range t.rowOf {
		if p == none {
			reach(col, none)
		}
	}
	var zeroRows []int
	for p, col := range t.pivotOf {
		if row := t.m.Row(p); col == none {
			zeroRows = append(zeroRows, p)
		} else if e.FirstNonzero(row[:col]) >= 0 || e.FirstNonzero(row[col+1:t.cols]) >= 0 {
			reach(col, none)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		e.Env.Check()
		for _, k := range inColumn[queue[0]] {
			row := unknowns[k].row
			if found.rows[row] {
				continue
			}
			found.rows[row] = true
			uses := func(p int) bool { return !e.IsZero(t.m.At(p, t.cols+row)) }
			if slices.ContainsFunc(zeroRows, uses) {
				var path []int
				for ; k != none; k = before[unknowns[k].col] {
					path = append(path, k)
				}
				return path
			}
			for p, col := range t.pivotOf {
				if col != none && !found.cols[col] && uses(p) {
					reach(col, k)
				}
			}
		}
	}
	return nil
}
