package table

import (
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// DirectivePrefix begins a comment that states what the cells cannot:
//
//	#edmonds:field GF(7)
//	#edmonds:modulus 0x11d
//	#edmonds:shape 0 3
//	#edmonds:variables y x v="any name at all"
const DirectivePrefix = "#edmonds:"

type directives struct {
	field   string
	modulus uint64 // of bit patterns, or 0
	shape   []int  // rows and columns, or nil

	declared bool
	names    []string
	byName   map[string]string // from the name in the cells to the true one

	offsets map[string]int // of each directive, by its key
}

func (d *directives) read(line string, offset int) error {
	key, value, _ := strings.Cut(strings.TrimSpace(line[len(DirectivePrefix):]), " ")
	if _, seen := d.offsets[key]; seen {
		return faultAt(offset, fault.ErrSyntax, "%s%s occurs twice", DirectivePrefix, key)
	}
	if d.offsets == nil {
		d.offsets = map[string]int{}
	}
	d.offsets[key] = offset
	switch value = strings.TrimSpace(value); key {
	case "field":
		d.field = value
		return nil
	case "modulus":
		var err error
		d.modulus, err = ParseModulus(value)
		return shifted(err, offset)
	case "shape":
		return d.readShape(value, offset)
	case "variables":
		return d.readVariables(value, offset)
	}
	return faultAt(offset, fault.ErrSyntax,
		"unknown directive %s: expected field, modulus, shape or variables", expr.Excerpt(key))
}

func (d *directives) readShape(value string, offset int) error {
	rows, cols, _ := strings.Cut(value, " ")
	for _, word := range []string{rows, strings.TrimSpace(cols)} {
		if word == "" || strings.Trim(word, "0123456789") != "" {
			return faultAt(offset, fault.ErrSyntax, "the shape must be two whole numbers: rows and columns")
		}
		n, err := strconv.Atoi(word)
		if err != nil || n > MaxDimension {
			return faultAt(offset, fault.ErrTooLarge,
				"the dimension %s is past the limit of %d", expr.Excerpt(word), MaxDimension)
		}
		d.shape = append(d.shape, n)
	}
	return nil
}

func (d *directives) readVariables(value string, offset int) error {
	if len(value) > 2*MaxDimension && countNames(value) > MaxDimension {
		return faultAt(offset, fault.ErrTooLarge, "more than %d variables are declared", MaxDimension)
	}
	d.declared, d.byName = true, map[string]string{}
	taken := map[string]bool{}
	for value != "" {
		end := strings.IndexAny(value, " =")
		if end < 0 {
			end = len(value)
		}
		written, name := value[:end], value[:end]
		if value = value[end:]; strings.HasPrefix(value, `="`) {
			quoted, err := strconv.QuotedPrefix(value[1:])
			if err != nil {
				return faultAt(offset, fault.ErrSyntax, "the quoted name of %s is malformed", expr.Excerpt(written))
			}
			name, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
			value = value[1+len(quoted):]
		}
		if !expr.IsName(written) || name == "" {
			return faultAt(offset, fault.ErrSyntax,
				"%s is not a name; separate the variables by spaces", expr.Excerpt(written))
		}
		if d.byName[written] != "" || taken[name] {
			return faultAt(offset, fault.ErrSyntax, "the variable %s is declared twice", expr.Excerpt(name))
		}
		d.byName[written], taken[name] = name, true
		d.names = append(d.names, name)
		value = strings.TrimLeft(value, " ")
	}
	return nil
}

// countNames counts the variables in a declaration, without storing them.
func countNames(value string) (count int) {
	for at, between := 0, true; at < len(value); at++ {
		if between && value[at] != ' ' {
			count++
		}
		if between = value[at] == ' '; value[at] == '"' {
			quoted, err := strconv.QuotedPrefix(value[at:])
			if err != nil {
				break
			}
			at, between = at+len(quoted)-1, true
		}
	}
	return count
}

// checkShape sets the dimensions, and holds them against the declared ones.
func (t *Table) checkShape() error {
	t.Rows, t.Cols = len(t.layout.rows), t.layout.cols
	t.Nonzeros, t.Long = t.layout.nonzeros, t.layout.long
	shape := t.directives.shape
	switch {
	case shape == nil && t.Rows == 0 && !t.layout.bracketed:
		return faultAt(len(t.text), fault.ErrSyntax, "there is no matrix: the text is empty, or has only comments")
	case shape == nil:
	case t.Rows == 0 && min(shape[0], shape[1]) == 0:
		t.Rows, t.Cols = shape[0], shape[1]
	case t.Rows != shape[0] || t.Cols != shape[1]:
		return faultAt(t.directives.offsets["shape"], fault.ErrShape,
			"the matrix is declared %d×%d, but is %d×%d: is the file cut short?", shape[0], shape[1], t.Rows, t.Cols)
	}
	return nil
}
