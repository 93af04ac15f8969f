package pencil

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix"
)

// mostShown is how many rows, columns or equations a String shows.
const mostShown = 40

// At returns the formula in row i and column j, such as "C*s+1/R", which [Parse]
// reads. It panics if there is no such entry.
func (a *Matrix[E]) At(i, j int) string {
	if i < 0 || i >= len(a.rows) || j < 0 || j >= a.cols {
		panic(fmt.Errorf("pencil: %w: (%d, %d) is outside a %d×%d matrix", matrix.ErrShape, i, j, len(a.rows), a.cols))
	}
	return a.format(a.rows[i].columns(j, j+1))
}

// Support returns the columns in which row i has a term, ascending. It panics if there is no such row.
func (a *Matrix[E]) Support(i int) (cols []int) {
	if i < 0 || i >= len(a.rows) {
		panic(fmt.Errorf("pencil: %w: row %d is outside a %d×%d matrix", matrix.ErrShape, i, len(a.rows), a.cols))
	}
	for _, t := range a.rows[i] {
		cols = append(cols, t.col)
	}
	return slices.Compact(cols)
}

// String returns the entries in aligned columns, up to 40 rows and columns.
func (a *Matrix[E]) String() string {
	if a.Field() == nil {
		return "<nil>"
	}
	if len(a.rows) == 0 || a.cols == 0 {
		return fmt.Sprintf("(%d×%d)", len(a.rows), a.cols)
	}
	cells, widths := make([][]string, min(len(a.rows), mostShown)), make([]int, min(a.cols, mostShown))
	for i := range cells {
		for j := range widths {
			cells[i] = append(cells[i], a.At(i, j))
			widths[j] = max(widths[j], utf8.RuneCountInString(cells[i][j]))
		}
	}
	var lines []string
	for _, row := range cells {
		for j := range row {
			row[j] = fmt.Sprintf("%*s", widths[j], row[j])
		}
		lines = append(lines, strings.Join(row, ", "))
	}
	if max(len(a.rows), a.cols) > mostShown {
		lines = append(lines, fmt.Sprintf("… of %d×%d", len(a.rows), a.cols))
	}
	return strings.Join(lines, "\n")
}

// format writes a sum, with the highest power of s first and numbers after parameters.
func (a *Matrix[E]) format(p polynomial[E]) string {
	p = slices.Clone(p)
	slices.SortStableFunc(p, func(x, y term[E]) int {
		return cmp.Or(cmp.Compare(y.power, x.power), cmp.Compare(sortKey(x.monomial), sortKey(y.monomial)))
	})
	var b strings.Builder
	for k, t := range p {
		text := a.formatTerm(t)
		if k > 0 && text[0] != '-' {
			b.WriteByte('+')
		}
		b.WriteString(text)
	}
	return cmp.Or(b.String(), "0")
}

func sortKey(m monomial) (key string) {
	for _, f := range m.factors() {
		key += string(f.atom) + "\x00"
	}
	return cmp.Or(key, "\xff")
}

var plainNumber = regexp.MustCompile(`^(-?)([0-9]+)(?:/([0-9]+))?$`)

func (a *Matrix[E]) formatTerm(t term[E]) string {
	var above, below []string
	put := func(base string, exponent int64) {
		list := &above
		if exponent < 0 {
			list, exponent = &below, -exponent
		}
		if exponent > 1 {
			base = fmt.Sprintf("%s^%d", base, exponent)
		}
		if exponent > 0 && base != "1" && base != "" {
			*list = append(*list, base)
		}
	}
	sign, number := "", a.field.Format(t.coef)
	if parts := plainNumber.FindStringSubmatch(number); parts != nil {
		sign = parts[1]
		put(parts[2], 1)
		put(parts[3], -1)
	} else {
		put(expr.QuoteElement(number), 1)
	}
	for _, f := range t.monomial.factors() {
		put(a.formatAtom(f.atom), f.exponent)
	}
	put(a.variable, int64(t.power))
	return sign + strings.Join(append([]string{cmp.Or(strings.Join(above, "*"), "1")}, below...), "/")
}

func (a *Matrix[E]) formatAtom(name atom) string {
	if !name.isGroup() {
		return name.name()
	}
	return "(" + a.format(a.groups[a.groupAt[name]].sum) + ")"
}

// String returns the answer in a few lines for people. Equations count from 0.
func (r *Result[E]) String() string {
	if r == nil {
		return "<nil>"
	}
	var b strings.Builder
	switch {
	case r.Index != None:
		fmt.Fprintf(&b, "index %d, degrees of freedom %d", r.Index, r.Freedom)
	case r.Regular:
		fmt.Fprintf(&b, "regular but not a pencil, degrees of freedom %d", r.Freedom)
	default:
		fmt.Fprintf(&b, "singular, rank %d", len(r.Degrees))
	}
	if r.Exact {
		b.WriteString(" (proved)")
	} else {
		fmt.Fprintf(&b, " (wrong with a chance of at most %.1g)", r.ErrorBound)
	}
	line := func(name string, values []int) {
		if len(values) > 0 {
			fmt.Fprintf(&b, "\n%s: %s", name, describe.Numbers(values))
		}
	}
	line("degrees of minors", r.Degrees)
	if !r.DegreesExact() {
		line("proved to be at most", r.Upper)
	}
	line("blocks at infinity", r.Infinite)
	line("left minimal indices", r.Left)
	line("right minimal indices", r.Right)
	if !slices.Equal(r.Pattern.Degrees, r.Degrees) {
		line("the pattern estimates", r.Pattern.Degrees)
		if r.Pattern.Index != None {
			fmt.Fprintf(&b, ", and so index %d", r.Pattern.Index)
		}
	}
	for _, c := range r.Pattern.Cancellations[:min(len(r.Pattern.Cancellations), mostShown)] {
		line("terms cancel in equations", c.Equations)
	}
	return b.String()
}
