package matio

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
)

// numbers is a sparse matrix of exact complex rationals, before any reading.
// Most entries hold no pointer, which keeps millions of them cheap.
type numbers struct {
	rows, cols int
	entries    []entry    // nonzero, and sorted by place, once complete
	longs      []gaussian // the values that do not fit in an entry

	// What the comments of WriteMarket say.
	written   Entries
	variables []declared
}

// gaussian is re + i·im. A nil im is zero, and no other im is.
type gaussian struct{ re, im *big.Rat }

// place is a row and a column, ordered row by row.
type place uint64

func placeOf(row, col int) place { return place(row)<<32 | place(col) }
func (p place) row() int         { return int(p >> 32) }
func (p place) col() int         { return int(p & (1<<32 - 1)) }
func (p place) mirror() place    { return p<<32 | p>>32 }

type entry struct {
	place place
	value value
	// Where the value is written; the line is 0 if that is not known.
	line, column int32
	mirrored     bool // it is implied by the entry at the mirror place
}

// value is a short decimal or, if Exponent is isLong, an index into longs.
type value expr.Short

const isLong = 1 << 30

func (n *numbers) long(re, im *big.Rat) value {
	if im != nil && im.Sign() == 0 {
		im = nil
	}
	n.longs = append(n.longs, gaussian{re, im})
	return value{Word: uint64(len(n.longs) - 1), Exponent: isLong}
}

// decimal stores re + i·im.
func (n *numbers) decimal(re, im expr.Decimal) value {
	if short, fits := im.Short(); !fits || short.Word != 0 {
		return n.long(re.Rat(), im.Rat())
	}
	if short, fits := re.Short(); fits {
		return value(short)
	}
	return n.long(re.Rat(), nil)
}

func (n *numbers) exact(v value) gaussian {
	if v.Exponent == isLong {
		return n.longs[v.Word]
	}
	return gaussian{re: expr.Short(v).Rat()}
}

func (n *numbers) isZero(v value) bool {
	if v.Exponent == isLong {
		return n.longs[v.Word].isZero()
	}
	return v.Word == 0
}

func (n *numbers) isInteger(v value) bool {
	if v.Exponent == isLong {
		return n.longs[v.Word].isInteger()
	}
	return v.Exponent >= 0
}

func (g gaussian) isZero() bool    { return g.im == nil && g.re.Sign() == 0 }
func (g gaussian) isInteger() bool { return g.im == nil && g.re.IsInt() }

func (g gaussian) imaginary() *big.Rat {
	if g.im == nil {
		return new(big.Rat)
	}
	return g.im
}

// symmetry is the last word of a Matrix Market banner.
type symmetry int

const (
	general symmetry = iota
	symmetric
	skewSymmetric
	hermitian
)

var symmetryNames = []string{"general", "symmetric", "skew-symmetric", "hermitian"}

// image returns the entry that g implies across the diagonal.
func (s symmetry) image(g gaussian) gaussian {
	if s == skewSymmetric {
		g.re = new(big.Rat).Neg(g.re)
	}
	if s != symmetric && g.im != nil {
		g.im = new(big.Rat).Neg(g.im)
	}
	return g
}

// firstRow returns the first row of a column that an array file stores.
func (s symmetry) firstRow(col int) int {
	switch s {
	case general:
		return 0
	case skewSymmetric:
		return col + 1
	}
	return col
}

// mirror adds the entries that the symmetry implies.
func (n *numbers) mirror(s symmetry) {
	if s == general {
		return
	}
	n.entries = slices.Grow(n.entries, len(n.entries))
	for _, e := range n.entries {
		if e.place.row() == e.place.col() {
			continue
		}
		e.place, e.mirrored = e.place.mirror(), true
		if e.value.Exponent == isLong {
			g := s.image(n.exact(e.value))
			e.value = n.long(g.re, g.im)
		} else if s == skewSymmetric {
			e.value.Negative = !e.value.Negative
		}
		n.entries = append(n.entries, e)
	}
}

func (n *numbers) sort() {
	slices.SortFunc(n.entries, func(a, b entry) int {
		if a.place != b.place {
			return cmp.Compare(a.place, b.place)
		}
		return cmp.Compare(a.line, b.line)
	})
}

// merge sorts the entries, sums those at one place, and drops zeros. In a
// pattern a place is only present or absent, so nothing is summed. It returns
// the number of entries that repeat a place.
func (n *numbers) merge(pattern bool) (repeats int, err error) {
	n.sort()
	merged := n.entries[:0]
	for _, e := range n.entries {
		if len(merged) == 0 || merged[len(merged)-1].place != e.place {
			merged = append(merged, e)
			continue
		}
		last := &merged[len(merged)-1]
		if !e.mirrored && !last.mirrored {
			repeats++
		}
		switch {
		case last.mirrored != e.mirrored && (!pattern || last.value != e.value):
			return 0, e.fault(ErrAmbiguous,
				"this entry is the mirror image of that on line %d, but a file with a symmetry stores only one of the two: remove it, or say general in the banner", last.line)
		case !pattern:
			last.value = n.sum(last.value, e.value)
		}
	}
	n.entries = slices.DeleteFunc(merged, func(e entry) bool { return n.isZero(e.value) })
	return repeats, nil
}

// sum returns a + b, and reuses a's place in longs if it has one.
func (n *numbers) sum(a, b value) value {
	x, y := n.exact(a), n.exact(b)
	total := n.long(new(big.Rat).Add(x.re, y.re), new(big.Rat).Add(x.imaginary(), y.imaginary()))
	if a.Exponent != isLong {
		return total
	}
	n.longs[a.Word], n.longs = n.longs[total.Word], n.longs[:total.Word]
	return a
}

func (e entry) fault(kind error, format string, args ...any) error {
	err := cause(kind, format, args...)
	if e.line == 0 {
		return err
	}
	return &table.Error{Line: int(e.line), Column: int(e.column), Err: err}
}
