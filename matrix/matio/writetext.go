package matio

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

// WriteText writes a as text, with one row on a line and commas between the
// entries. [Read] over the same field gives back an equal space with the same
// names in the same order: comments at the top record them, the shape, and the
// field unless that is Q. A coefficient that is not a rational number is
// written between < and >, in the field's own notation.
//
// Every zero is written, so time and memory are proportional to rows × columns
// plus the number of terms. If the text would be past one of Read's limits, the
// error matches [matrix.ErrTooLarge] and nothing is written.
func WriteText[E any](w io.Writer, a *matrix.Space[E]) error {
	text, err := format(a)
	if err == nil {
		_, err = w.Write(text)
	}
	return public(err)
}

func checkDimensions[E any](a *matrix.Space[E]) error {
	if a.Field() == nil {
		return cause(matrix.ErrShape, "the space is nil or uninitialised")
	}
	if rows, cols := a.Dims(); max(rows, cols) > table.MaxDimension {
		return cause(matrix.ErrTooLarge, "a %d×%d matrix is past the limit of %d rows or columns", rows, cols, table.MaxDimension)
	}
	return nil
}

var errTextTooLong = cause(matrix.ErrTooLarge, "the text would be longer than the limit of %d MiB; Matrix Market leaves out the zeros", table.MaxBytes>>20)

func format[E any](a *matrix.Space[E]) ([]byte, error) {
	if err := checkDimensions(a); err != nil {
		return nil, err
	}
	rows, cols := a.Dims()
	if a.Vars() > table.MaxDimension {
		return nil, cause(matrix.ErrTooLarge, "%d variables are past the limit of %d", a.Vars(), table.MaxDimension)
	}
	if min(rows, cols) > 0 && max(rows, cols) > table.MaxWritten {
		return nil, cause(matrix.ErrTooLarge, "a text may have at most %d rows or columns; Matrix Market may have more", table.MaxWritten)
	}
	if int64(rows)*int64(3*cols-1) > table.MaxBytes {
		return nil, errTextTooLong
	}
	t := textWriter[E]{embedding: embedding[E]{field: a.Field()}}
	if name := a.Field().String(); name != (field.Rationals{}).String() {
		fmt.Fprintf(&t.text, "%sfield %s\n", table.DirectivePrefix, name)
	}
	fmt.Fprintf(&t.text, "%sshape %d %d\n", table.DirectivePrefix, rows, cols)
	t.declare(a)
	terms := slices.Collect(a.Terms())
	slices.SortFunc(terms, func(x, y matrix.Term[E]) int {
		// As a uint the constant comes last, where people write it.
		return cmp.Or(cmp.Compare(x.Row, y.Row), cmp.Compare(x.Col, y.Col), cmp.Compare(uint(x.Var), uint(y.Var)))
	})
	for row := range rows {
		for col := range cols {
			count := 0
			for count < len(terms) && terms[count].Row == row && terms[count].Col == col {
				count++
			}
			if err := t.entry(terms[:count]); err != nil {
				return nil, fmt.Errorf("entry (%d, %d): %w", row+1, col+1, err)
			}
			if terms = terms[count:]; col < cols-1 {
				t.text.WriteString(", ")
			} else {
				t.text.WriteByte('\n')
			}
		}
		if t.text.Len() > table.MaxBytes {
			break
		}
	}
	if t.text.Len() > table.MaxBytes {
		return nil, errTextTooLong
	}
	return t.text.Bytes(), nil
}

type textWriter[E any] struct {
	embedding[E]
	text  bytes.Buffer
	names []string // as written in the entries
}

// declare lists the variables. One whose name the grammar lacks gets a
// stand-in, which no other variable has.
func (t *textWriter[E]) declare(a *matrix.Space[E]) {
	if a.Vars() == 0 {
		return
	}
	taken := make(map[string]bool, a.Vars())
	for v := range a.Vars() {
		taken[a.Name(v)] = true
	}
	t.text.WriteString(table.DirectivePrefix + "variables")
	for v := range a.Vars() {
		name, suffix := a.Name(v), ""
		if !expr.IsName(name) {
			name, suffix = "v"+strconv.Itoa(v+1), "="+strconv.Quote(name)
			for taken[name] {
				name += "_"
			}
		}
		t.names = append(t.names, name)
		t.text.WriteString(" " + name + suffix)
	}
	t.text.WriteByte('\n')
}

func (t *textWriter[E]) entry(terms []matrix.Term[E]) error {
	if len(terms) == 0 {
		t.text.WriteByte('0')
	}
	const mostTokensInTerm = 6 // - 1 / 2 * x
	if len(terms) >= expr.MaxTokens/mostTokensInTerm {
		return cause(matrix.ErrTooLarge, "%d terms are too many for one formula", len(terms))
	}
	for i, term := range terms {
		size, negative, err := t.coefficient(term.Coef)
		if err != nil {
			return err
		}
		switch {
		case i > 0 && negative:
			t.text.WriteString(" - ")
		case i > 0:
			t.text.WriteString(" + ")
		case negative:
			t.text.WriteByte('-')
		}
		switch {
		case term.Var == matrix.Constant:
			t.text.WriteString(size)
		case size == "1":
			t.text.WriteString(t.names[term.Var])
		default:
			t.text.WriteString(size + "*" + t.names[term.Var])
		}
	}
	return nil
}

// coefficient returns the text of c or, if negative, of −c.
func (t *textWriter[E]) coefficient(c E) (text string, negative bool, err error) {
	g, ok := t.number(c)
	if !ok {
		if text = t.field.Format(c); len(text) > expr.MaxBits*3/10-1 {
			return "", false, cause(matrix.ErrTooLarge, "a coefficient of %d characters is too long to read back", len(text))
		}
		return expr.QuoteElement(text), false, nil
	}
	text = new(big.Rat).Abs(g.re).RatString()
	if above, below, _ := strings.Cut(text, "/"); max(len(above), len(below)) > expr.MaxDigits {
		return "", false, errTooManyDigits
	}
	return text, g.re.Sign() < 0, nil
}

var errTooManyDigits = cause(matrix.ErrTooLarge, "a number is past the limit of %d digits", expr.MaxDigits)
