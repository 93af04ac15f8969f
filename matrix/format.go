package matrix

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// printLimit is the most rows or columns that String shows.
const printLimit = 40

// grid lays cells out in right-aligned columns, in the notation of package
// matio. Past printLimit it shows the top left corner and says so.
func grid(rows, cols int, cell func(i, j int) string) string {
	if rows == 0 || cols == 0 {
		return fmt.Sprintf("(empty %d×%d)", rows, cols)
	}
	height, width := min(rows, printLimit), min(cols, printLimit)
	cells, widths := make([]string, height*width), make([]int, width)
	for k := range cells {
		cells[k] = cell(k/width, k%width)
		widths[k%width] = max(widths[k%width], utf8.RuneCountInString(cells[k]))
	}
	var text strings.Builder
	for k, value := range cells {
		if k%width > 0 {
			text.WriteString(", ")
		} else if k > 0 {
			text.WriteString("\n")
		}
		fmt.Fprintf(&text, "%*s", widths[k%width], value)
	}
	if height < rows || width < cols {
		fmt.Fprintf(&text, "\n(the top left %d×%d of %d×%d)", height, width, rows, cols)
	}
	return text.String()
}

// String returns the entries in aligned columns, up to 40 rows and columns.
func (a *Dense[E]) String() string {
	if a.Field() == nil {
		return "<nil>"
	}
	e, m := a.parts()
	return grid(m.Rows, m.Cols, func(i, j int) string { return e.Format(m.At(i, j)) })
}

// String returns the span of the canonical basis, such as "span{(1, 0, 2)}",
// up to 40 vectors and positions.
func (u *Subspace[E]) String() string {
	if u.Field() == nil {
		return "<nil>"
	}
	f := u.Field()
	return spanText(u.Dim(), u.Ambient(), f.Format(f.Zero()), func(i int, cells []string) {
		for j, value := range u.Vector(i) {
			if j < len(cells) {
				cells[j] = f.Format(value)
			}
		}
	})
}

// spanText lays out a basis. fill writes the leading nonzeros of vector i into cells.
func spanText(dim, ambient int, zero string, fill func(i int, cells []string)) string {
	var vectors []string
	for i := range min(dim, printLimit) {
		cells := slices.Repeat([]string{zero}, min(ambient, printLimit))
		fill(i, cells)
		if len(cells) < ambient {
			cells = append(cells, "…")
		}
		vectors = append(vectors, "("+strings.Join(cells, ", ")+")")
	}
	if dim > printLimit {
		vectors = append(vectors, fmt.Sprintf("… %d in all", dim))
	}
	return "span{" + strings.Join(vectors, ", ") + "}"
}

// String returns the entries, such as "2*x-y+1", in aligned columns, up to 40
// rows and columns. Package matio writes a space whole.
func (a *Space[E]) String() string {
	if a.Field() == nil {
		return "<nil>"
	}
	f := a.Field()
	var linear, constant [printLimit][printLimit]string
	for term := range a.Terms() {
		if term.Row >= printLimit || term.Col >= printLimit {
			continue
		}
		text := f.Format(term.Coef)
		if term.Var == Constant {
			constant[term.Row][term.Col] = text
		} else {
			linear[term.Row][term.Col] = plus(linear[term.Row][term.Col], times(text, a.Name(term.Var)))
		}
	}
	rows, cols := a.Dims()
	return grid(rows, cols, func(i, j int) string {
		if text := plus(linear[i][j], constant[i][j]); text != "" {
			return text
		}
		return "0"
	})
}

func times(coefficient, name string) string {
	switch {
	case coefficient == "1":
		return name
	case coefficient == "-1":
		return "-" + name
	case strings.ContainsAny(strings.TrimPrefix(coefficient, "-"), "+-"):
		return "(" + coefficient + ")*" + name
	}
	return coefficient + "*" + name
}

func plus(left, right string) string {
	if left == "" || right == "" || right[0] == '-' {
		return left + right
	}
	return left + "+" + right
}
