package pencil

import (
	"fmt"
	"maps"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

const (
	defaultVariable = "s"
	// maxPower bounds the degree of an entry that is given.
	maxPower = 1000
	// maxExponent bounds the exponent of a parameter that is given.
	maxExponent = 1 << 30
)

// Matrix is a matrix of polynomials in s, of any shape. Its coefficients are
// rational functions of parameters, which commute. Read as a system of
// differential equations, s is d/dt, a row is an equation, and a column an unknown.
//
// It takes memory in proportion to its rows and terms, and never changes. The
// zero value is not usable.
type Matrix[E any] struct {
	field      field.Field[E]
	rows       []polynomial[E]
	cols       int
	variable   string
	groups     []group[E]   // each is made of parameters and earlier groups
	groupAt    map[atom]int // the position of each group
	parameters []string     // ascending
	degree     int
}

// group gives a name to a sum that is a divisor, or is too long to multiply out.
type group[E any] struct {
	atom atom
	sum  polynomial[E]
}

// Term is one summand of an entry: Coef times s^Power times powers of parameters.
type Term[E any] struct {
	Row, Col, Power int
	Coef            E
	// Parameters gives the exponent of each parameter, by name. It may be nil,
	// and an exponent may be negative.
	Parameters map[string]int
}

// New returns A0 + A1·s + A2·s² + …, for one or more matrices of numbers that
// share a shape and a field. A mechanical system M·x″ + D·x′ + K·x is New(K, D, M).
// The error matches [matrix.ErrShape] or [matrix.ErrField].
func New[E any](coefficients ...*matrix.Dense[E]) (*Matrix[E], error) {
	if len(coefficients) == 0 {
		return nil, fmt.Errorf("pencil: %w: there are no coefficients", matrix.ErrShape)
	}
	var terms []Term[E]
	for power, c := range coefficients {
		if c.Field() == nil {
			return nil, fmt.Errorf("pencil: %w: the coefficient of s^%d is nil or uninitialised",
				matrix.ErrShape, power)
		}
		m, first := raw.Mat(c), raw.Mat(coefficients[0])
		if m.Rows != first.Rows || m.Cols != first.Cols {
			return nil, fmt.Errorf("pencil: %w: the coefficient of s^%d is %d×%d, and the constant one is %d×%d",
				matrix.ErrShape, power, m.Rows, m.Cols, first.Rows, first.Cols)
		}
		f := coefficients[0].Field()
		if !field.Same(c.Field(), f) {
			return nil, fmt.Errorf("pencil: %w: the coefficient of s^%d is over %v, and the constant one is over %v",
				matrix.ErrField, power, c.Field(), f)
		}
		for i := range m.Rows {
			for j, value := range m.Row(i) {
				if !f.IsZero(value) {
					terms = append(terms, Term[E]{Row: i, Col: j, Power: power, Coef: value})
				}
			}
		}
	}
	rows, cols := coefficients[0].Dims()
	return FromTerms(coefficients[0].Field(), rows, cols, terms)
}

// Descriptor returns the pencil s·E − A of the system E·x′ = A·x. Its errors are those of [New].
func Descriptor[E any](e, a *matrix.Dense[E]) (*Matrix[E], error) {
	if f := a.Field(); f != nil {
		a = a.Scale(f.Neg(f.One()))
	}
	return New(a, e)
}

// FromTerms returns the rows×cols matrix that is the sum of the terms, in any
// order. The error matches [matrix.ErrShape] for a term outside the matrix or a
// negative power of s, [matrix.ErrField] for a coefficient outside f,
// [ErrArgument] for a parameter named "" or "s", and [matrix.ErrTooLarge].
func FromTerms[E any](f field.Field[E], rows, cols int, terms []Term[E]) (*Matrix[E], error) {
	a, err := fromTerms(f, rows, cols, defaultVariable, terms, maxPower)
	if err != nil {
		return nil, fmt.Errorf("pencil: %w", err)
	}
	return a, nil
}

func fromTerms[E any](f field.Field[E], rows, cols int, variable string, terms []Term[E], most int,
) (*Matrix[E], error) {
	switch {
	case f == nil:
		return nil, fmt.Errorf("%w: the field is nil", matrix.ErrField)
	case rows < 0 || cols < 0:
		return nil, fmt.Errorf("%w: a matrix cannot be %d×%d", matrix.ErrShape, rows, cols)
	case max(rows, cols) > table.MaxDimension:
		return nil, fmt.Errorf("%w: %d×%d passes the limit of %d rows or columns",
			matrix.ErrTooLarge, rows, cols, table.MaxDimension)
	}
	a := &Matrix[E]{field: f, rows: make([]polynomial[E], rows), cols: cols, variable: variable}
	for k, t := range terms {
		own, err := a.adopt(t, most)
		if err != nil {
			return nil, fmt.Errorf("term %d: %w", k, err)
		}
		a.rows[t.Row] = append(a.rows[t.Row], own)
	}
	return a.finish(), nil
}

// adopt checks a term that is meant for a, and copies it.
func (a *Matrix[E]) adopt(t Term[E], most int) (own term[E], err error) {
	switch {
	case t.Row < 0 || t.Row >= len(a.rows) || t.Col < 0 || t.Col >= a.cols:
		return own, fmt.Errorf("%w: (%d, %d) is outside a %d×%d matrix",
			matrix.ErrShape, t.Row, t.Col, len(a.rows), a.cols)
	case t.Power < 0:
		return own, fmt.Errorf("%w: the power %d of %s is negative", matrix.ErrShape, t.Power, a.variable)
	case t.Power > most:
		return own, fmt.Errorf("%w: the power %d of %s passes %d", matrix.ErrTooLarge, t.Power, a.variable, most)
	}
	var factors []factor
	for _, name := range slices.Sorted(maps.Keys(t.Parameters)) {
		if name == "" || name == a.variable {
			return own, fmt.Errorf("%w: a parameter cannot be named %q", ErrArgument, name)
		}
		exponent := t.Parameters[name]
		if exponent < -maxExponent || exponent > maxExponent {
			return own, fmt.Errorf("%w: the exponent of %s passes ±2^30", matrix.ErrTooLarge, expr.Excerpt(name))
		}
		factors = append(factors, factor{parameter(name), int64(exponent)})
	}
	coef, err := field.Reduce(a.field, t.Coef)
	if err != nil {
		return own, fmt.Errorf("%w: %w", matrix.ErrField, err)
	}
	return term[E]{t.Col, t.Power, pack(factors...), coef}, nil
}

// finish sums the terms of each row, and notes the degree and the parameters.
func (a *Matrix[E]) finish() *Matrix[E] {
	names := map[string]bool{}
	note := func(p polynomial[E]) {
		for _, t := range p {
			for _, f := range t.monomial.factors() {
				if !f.atom.isGroup() {
					names[f.atom.name()] = true
				}
			}
		}
	}
	for i, row := range a.rows {
		a.rows[i] = ring[E]{Field: a.field}.collect(row)
		a.degree = max(a.degree, a.rows[i].degree())
		note(a.rows[i])
	}
	a.groupAt = map[atom]int{}
	for k, g := range a.groups {
		a.groupAt[g.atom] = k
		note(g.sum)
	}
	a.parameters = slices.Sorted(maps.Keys(names))
	return a
}

// Field returns the field of the numbers, or nil for a nil pointer or the zero value.
func (a *Matrix[E]) Field() field.Field[E] {
	if a == nil {
		return nil
	}
	return a.field
}

// Dims returns the numbers of rows and columns.
func (a *Matrix[E]) Dims() (rows, cols int) { return len(a.rows), a.cols }

// Degree returns the highest power of s. It is at most 1 for a pencil, and 0 for the zero matrix.
func (a *Matrix[E]) Degree() int { return a.degree }

// Parameters returns the names of the parameters, sorted.
func (a *Matrix[E]) Parameters() []string { return slices.Clone(a.parameters) }

// Equal reports whether a and b have the same field, shape, variable and terms.
// Formulas that are equal only after sums in denominators are multiplied out count as different.
func (a *Matrix[E]) Equal(b *Matrix[E]) bool {
	if a.Field() == nil || b.Field() == nil {
		return a.Field() == nil && b.Field() == nil
	}
	alike := ring[E]{Field: a.field}.alike
	return field.Same(a.field, b.field) && a.cols == b.cols && a.variable == b.variable &&
		slices.EqualFunc(a.rows, b.rows, func(p, q polynomial[E]) bool { return slices.EqualFunc(p, q, alike) })
}

// Coefficient returns the matrix that multiplies s^power, with the given values
// for the parameters. The error matches [ErrArgument] if a parameter has no
// value, [ErrUndefined] if the values divide by zero, [matrix.ErrField] or
// [matrix.ErrTooLarge].
func (a *Matrix[E]) Coefficient(power int, values map[string]E) (c *matrix.Dense[E], err error) {
	if err := checkMatrix(a); err != nil {
		return nil, err
	}
	point := make([]any, len(a.parameters))
	for k, name := range a.parameters {
		value, given := values[name]
		if !given {
			return nil, fmt.Errorf("pencil: %w: the parameter %s has no value", ErrArgument, expr.Excerpt(name))
		}
		if point[k], err = field.Reduce(a.field, value); err != nil {
			return nil, fmt.Errorf("pencil: %w: the parameter %s: %w", matrix.ErrField, expr.Excerpt(name), err)
		}
	}
	defer work.Catch("pencil", &err)
	e := kernel.New(a.field, work.Background())
	v := inOwnField(a.field)
	if !v.assign(a, point) {
		return nil, fmt.Errorf("pencil: %w: these values divide by zero", ErrUndefined)
	}
	m := e.Zeros(a.Dims())
	for i, row := range a.rows {
		for _, t := range row {
			if t.power != power {
				continue
			}
			value, ok := v.term(t.monomial, t.coef)
			if !ok {
				return nil, fmt.Errorf("pencil: %w: these values make entry (%d, %d) divide by zero", ErrUndefined, i, t.col)
			}
			m.Set(i, t.col, e.Add(m.At(i, t.col), value.(E)))
		}
	}
	return raw.WrapMat(e, m), nil
}

func checkMatrix[E any](a *Matrix[E]) error {
	if a.Field() == nil {
		return fmt.Errorf("pencil: %w: the matrix is nil or uninitialised", matrix.ErrShape)
	}
	return nil
}
