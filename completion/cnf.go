package completion

import (
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix"
)

const (
	// maxCNF bounds the variables and the clauses of a CNF.
	maxCNF = 10_000_000
	// maxReduced bounds the clauses that become a matrix, of 26 terms each.
	maxReduced = 250_000
)

// CNF is a Boolean formula in conjunctive normal form, numbered as in DIMACS.
type CNF struct {
	// Vars is the number of variables.
	Vars int
	// Clauses lists the literals of each clause: v for variable v, counted from
	// 1, and −v for its negation.
	Clauses [][]int
}

// Satisfied returns the number of clauses that are true when variable v has the
// value assignment[v−1]. A literal without a value is false.
func (c *CNF) Satisfied(assignment []bool) int {
	count := 0
	for _, clause := range c.Clauses {
		if slices.ContainsFunc(clause, func(literal int) bool {
			v := max(literal, -literal)
			return v > 0 && v <= len(assignment) && assignment[v-1] == (literal > 0)
		}) {
			count++
		}
	}
	return count
}

func checkCNF[E any](f field.Field[E], c *CNF) error {
	switch {
	case f == nil:
		return errNilField
	case c == nil || c.Vars < 0:
		return failure(ErrFormula, "the CNF is nil, or has a negative number of variables")
	case c.Vars > maxCNF || len(c.Clauses) > maxReduced:
		return failure(matrix.ErrTooLarge, "the CNF has %d variables and %d clauses, and a reduction takes %d and %d", c.Vars, len(c.Clauses), maxCNF, maxReduced)
	}
	for k, clause := range c.Clauses {
		for _, literal := range clause {
			if literal == 0 || literal > c.Vars || literal < -c.Vars {
				return failure(ErrFormula, "clause %d has the literal %d, and the variables are 1 to %d", k+1, literal, c.Vars)
			}
		}
	}
	return nil
}

// CNFToMinRank returns a matrix with 12 rows and columns for each clause of a
// 3-CNF, and k, which is 8 for each clause (Buss, Frandsen and Shallit, Lemma
// 23). Its least rank over any field is k plus the least number of clauses that
// an assignment leaves false, so it is k exactly if c is satisfiable.
// [Assignment] maps a point back.
//
// A clause of one or two literals has its last repeated. One of none, or of more
// than three, is an error that matches [ErrFormula].
func CNFToMinRank[E any](f field.Field[E], c *CNF) (a *matrix.Space[E], k int, err error) {
	if err := checkCNF(f, c); err != nil {
		return nil, 0, err
	}
	terms, one := make([]matrix.Term[E], 0, 26*len(c.Clauses)), f.One()
	put := func(corner, variable int, places ...place) {
		for _, at := range places {
			terms = append(terms, matrix.Term[E]{Var: variable, Row: corner + at.row, Col: corner + at.col, Coef: one})
		}
	}
	for i, clause := range c.Clauses {
		if len(clause) < 1 || len(clause) > 3 {
			return nil, 0, failure(ErrFormula, "clause %d has %d literals, and a 3-CNF has 1 to 3", i+1, len(clause))
		}
		// The last 3×3 block loses rank where the variable of a literal is zero.
		put(12*i+9, matrix.Constant, place{0, 1}, place{1, 2})
		for s := range 3 {
			literal := clause[min(s, len(clause)-1)]
			put(12*i+9, variableOf(literal), place{s, s})
			// This one loses rank where those of v and of −v add up to one.
			corner, v := 12*i+3*s, max(literal, -literal)
			put(corner, matrix.Constant, place{0, 0}, place{1, 0}, place{1, 1}, place{2, 0}, place{2, 2})
			put(corner, variableOf(v), place{0, 1})
			put(corner, variableOf(-v), place{0, 2})
		}
	}
	a, err = matrix.NewSparseSpace(f, 12*len(c.Clauses), 12*len(c.Clauses), 2*c.Vars, terms)
	return a, 8 * len(c.Clauses), err
}

// variableOf returns the variable of the matrix that is zero where a literal is true.
func variableOf(literal int) int {
	if literal > 0 {
		return 2 * (literal - 1)
	}
	return 2*(-literal-1) + 1
}

// Assignment returns the truth values that a point of the matrix of
// [CNFToMinRank] stands for, with variable v at index v−1. They leave at most as
// many clauses false as the rank at the point exceeds k.
func Assignment[E any](f field.Field[E], c *CNF, point []E) ([]bool, error) {
	if err := checkCNF(f, c); err != nil {
		return nil, err
	}
	if len(point) != 2*c.Vars {
		return nil, failure(matrix.ErrShape, "the point has %d values, and %d Boolean variables need %d", len(point), c.Vars, 2*c.Vars)
	}
	point, err := check.Elements(f, point)
	if err != nil {
		return nil, failure(matrix.ErrField, "the point: %w", err)
	}
	assignment := make([]bool, c.Vars)
	for v := range assignment {
		assignment[v] = f.IsZero(point[variableOf(v+1)])
	}
	return assignment, nil
}

// CNFToSentence returns a sentence that is true over f exactly if c is
// satisfiable (Buss, Frandsen and Shallit, Proposition 8). Clauses may have any
// length. At a point that satisfies it, the Boolean variable v is true if
// variable v−1 is one.
func CNFToSentence[E any](f field.Field[E], c *CNF) (Sentence[E], error) {
	if err := checkCNF(f, c); err != nil {
		return Sentence[E]{}, err
	}
	one := Constant(f.One())
	clauses, length := make([]Sentence[E], len(c.Clauses)), 0
	for k, clause := range c.Clauses {
		if length += 3 * len(clause); length > maxLength {
			return Sentence[E]{}, failure(matrix.ErrTooLarge, "the sentence is longer than %d symbols", maxLength)
		}
		var literals []Sentence[E]
		for _, literal := range clause {
			if literal > 0 {
				literals = append(literals, Variable[E](literal-1).Equals(one))
			} else {
				literals = append(literals, Variable[E](-literal-1).isZero())
			}
		}
		if clauses[k] = one.isZero(); len(literals) > 0 {
			clauses[k] = expr.Fold(literals, Sentence[E].Or)
		}
	}
	s := allOf(f, clauses)
	return s, s.root.check()
}
