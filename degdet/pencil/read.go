package pencil

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

// ReadOptions adjust reading. A nil pointer and zero fields mean the defaults.
type ReadOptions struct {
	// Variable is the name that stands for d/dt. The default is "s".
	Variable string
	// Options are those of package matio. With Entries set to [matio.Mixed],
	// integers stay, and each other nonzero becomes a parameter of its own.
	matio.Options
}

// Parse is [Read] for a string, with the default options.
func Parse[E any](text string, f field.Field[E]) (*Matrix[E], error) {
	return Read(strings.NewReader(text), f, nil)
}

// Read reads a matrix of polynomials in s, in any layout that package matio
// takes. Every other name is a parameter. Entries may hold sums, products,
// integer powers and quotients, such as C*s + 1/(R1 + R2), but s may not divide.
// Decimals are exact. Functions such as sin are refused.
//
// Its errors are those of [matio.Read], with [ErrPolynomial], and [ErrUndefined]
// for a division by zero. A fault at a known place is a [*matio.ParseError].
func Read[E any](r io.Reader, f field.Field[E], opts *ReadOptions) (*Matrix[E], error) {
	x, err := newReader(f, opts)
	if err != nil {
		return nil, err
	}
	a, err := x.read(r, "")
	if err != nil {
		return nil, fmt.Errorf("pencil: %w", err)
	}
	a.groups = x.groups
	if a.finish().degree == 0 {
		x.note("no entry holds %s, so these equations have no derivatives", x.Variable)
	}
	return a, nil
}

// ReadDescriptor reads the matrices of the system E·x′ = A·x, and returns the
// pencil s·E − A. A name that both texts have is one parameter. The parameters
// that a reading such as [matio.Mixed] makes are all distinct, and are named
// after their matrix: E_x1, A_x1 and so on.
//
// Its errors are those of [Read], after "E: " or "A: ".
func ReadDescriptor[E any](e, a io.Reader, f field.Field[E], opts *ReadOptions) (*Matrix[E], error) {
	x, err := newReader(f, opts)
	if err != nil {
		return nil, err
	}
	var parts [2]*Matrix[E]
	for k, name := range []string{"E", "A"} {
		if note := x.given.Note; note != nil {
			x.Note = func(text string) { note(name + ": " + text) }
		}
		parts[k], err = x.read([]io.Reader{e, a}[k], name+"_")
		if err == nil && parts[k].finish().degree > 0 {
			err = fmt.Errorf("%w: an entry holds %s, which belongs only in s·E − A as a whole",
				ErrPolynomial, x.Variable)
		}
		if err != nil {
			return nil, fmt.Errorf("pencil: %s: %w", name, err)
		}
	}
	sum, constant := parts[0], parts[1]
	if len(sum.rows) != len(constant.rows) || sum.cols != constant.cols {
		return nil, fmt.Errorf("pencil: %w: E is %d×%d, and A is %d×%d",
			matrix.ErrShape, len(sum.rows), sum.cols, len(constant.rows), constant.cols)
	}
	for i, row := range sum.rows {
		for k := range row {
			row[k].power = 1
		}
		sum.rows[i] = append(row, x.negative(constant.rows[i])...)
	}
	sum.groups = x.groups
	return sum.finish(), nil
}

// reader reads one or more matrices that share their groups.
type reader[E any] struct {
	ring[E]
	ReadOptions
	given  ReadOptions
	groups []group[E]
	known  map[atom]bool // the groups
	work   int           // products of terms in the current entry
	bits   int64         // of all numbers
	bytes  int64         // of all entries
	told   bool          // of the imaginary unit
}

func newReader[E any](f field.Field[E], opts *ReadOptions) (*reader[E], error) {
	if f == nil {
		return nil, fmt.Errorf("pencil: %w: the field is nil", matrix.ErrField)
	}
	x := &reader[E]{ring: ring[E]{Field: f}, known: map[atom]bool{}}
	if opts != nil {
		x.ReadOptions, x.given = *opts, *opts
	}
	x.Variable = cmp.Or(x.Variable, defaultVariable)
	if !expr.IsName(x.Variable) || expr.IsConstantName(x.Variable) {
		return nil, fmt.Errorf("pencil: %w: %s cannot name the variable", ErrArgument, expr.Excerpt(x.Variable))
	}
	return x, nil
}

func (x *reader[E]) note(format string, args ...any) {
	if x.Note != nil {
		x.Note(fmt.Sprintf(format, args...))
	}
}

// read returns a matrix that is not yet finished. The parameters that a reading
// of numbers makes get the prefix.
func (x *reader[E]) read(r io.Reader, prefix string) (*Matrix[E], error) {
	if r == nil {
		return nil, fmt.Errorf("%w: the reader is nil", ErrArgument)
	}
	in, err := table.Sniff(r)
	if err != nil {
		return nil, placed(err)
	}
	if in.Format == table.Text && x.Entries == matio.Constant && !x.BitRows && !x.EdgeList {
		a, err := x.readText(in)
		return a, placed(err)
	}
	space, err := matio.Read(in, x.Field, &x.Options)
	if err != nil {
		return nil, cmp.Or(errors.Unwrap(err), err)
	}
	rows, cols := space.Dims()
	a := x.blank(rows, cols)
	for t := range space.Terms() {
		own := term[E]{col: t.Col, coef: t.Coef}
		if t.Var != matrix.Constant {
			own.monomial = pack(factor{parameter(prefix + space.Name(t.Var)), 1})
		}
		a.rows[t.Row] = append(a.rows[t.Row], own)
	}
	return a, nil
}

func (x *reader[E]) blank(rows, cols int) *Matrix[E] {
	return &Matrix[E]{field: x.Field, rows: make([]polynomial[E], rows), cols: cols, variable: x.Variable}
}

func (x *reader[E]) readText(in *table.Input) (*Matrix[E], error) {
	t, err := table.ReadOver(in, x.Field, table.Options{
		Grammar: expr.Commuting.Parse, Unit: "I", Commuting: true,
		Noted: x.Note != nil, Fractions: x.Fractions, BitPatterns: x.BitPatterns, Labels: x.Labels,
	})
	if err != nil {
		return nil, err
	}
	if err := t.Reserve(in.Budget, termBytes*int64(t.Nonzeros)); err != nil {
		return nil, err
	}
	a := x.blank(t.Rows, t.Cols)
	_, err = t.Parse(func(cell table.Cell) error {
		formula, err := x.entry(cell)
		a.rows[cell.Row] = append(a.rows[cell.Row], formula.moved(cell.Col)...)
		return err
	})
	for _, note := range t.Notes {
		x.note("%s", note)
	}
	return a, err
}

// placed exports the place of an error, if it has one.
func placed(err error) error {
	if at, ok := errors.AsType[*table.Error](err); ok {
		return (*matio.ParseError)(at)
	}
	return err
}
