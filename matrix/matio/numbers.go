package matio

import (
	"cmp"
	"math"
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
	lastSum    value      // the newest of them that sum has made
	precision  table.Precision

	// What the comments of WriteMarket say.
	written   Entries
	variables []declared
	modulus   uint64 // of bit patterns, if a comment states it
}

// gaussian is re + i·im. A nil im is zero, and no other im is.
type gaussian struct{ re, im *big.Rat }

// place is a row and a column, ordered row by row.
type place uint64

func placeOf(row, col int) place { return place(row)<<32 | place(col) }
func (p place) row() int         { return int(p >> 32) }
func (p place) col() int         { return int(p & (1<<32 - 1)) }
func (p place) mirror() place    { return p<<32 | p>>32 }

// entry is a value at a place. Its fields are laid out to take 24 bytes.
type entry struct {
	place    place
	digits   int64 // of the value
	exponent int16
	mirrored bool // it is implied by the entry at the mirror place
	// Where the value is written; the line is 0 if that is not known.
	column uint8
	line   int32
}

func (e entry) value() value { return value{e.digits, e.exponent} }
func (e *entry) set(v value) { e.digits, e.exponent = v.digits, v.exponent }

// value is digits·10^exponent, unless the exponent is one of the marks below. If
// the exponent is negative, the last digit is not zero.
type value struct {
	digits   int64
	exponent int16
}

const (
	isLong      = math.MaxInt16 // the digits are an index into longs
	isNotFinite = math.MinInt16 // an infinity or NaN, which only a variable can stand for
)

func (n *numbers) long(re, im *big.Rat) value {
	if im != nil && im.Sign() == 0 {
		im = nil
	}
	n.longs = append(n.longs, gaussian{re, im})
	return value{digits: int64(len(n.longs) - 1), exponent: isLong}
}

// decimal stores d, which is within the limits of package expr.
func (n *numbers) decimal(d expr.Decimal) value {
	short, fits := d.Short()
	if !fits || short.Word > math.MaxInt64 {
		return n.long(d.Rat(), nil)
	}
	v := value{digits: int64(short.Word), exponent: int16(short.Exponent)}
	if short.Negative {
		v.digits = -v.digits
	}
	return v
}

// complex stores re + i·im.
func (n *numbers) complex(re, im value) value {
	switch {
	case n.isZero(im), re.exponent == isNotFinite:
		return re
	case im.exponent == isNotFinite:
		return im
	}
	return n.long(n.exact(re).re, n.exact(im).re)
}

// exact returns a value that is finite.
func (n *numbers) exact(v value) gaussian {
	if v.exponent == isLong {
		return n.longs[v.digits]
	}
	short := expr.Short{Word: uint64(max(v.digits, -v.digits)), Exponent: int32(v.exponent), Negative: v.digits < 0}
	return gaussian{re: short.Rat()}
}

func (n *numbers) isZero(v value) bool {
	if v.exponent == isLong {
		return n.longs[v.digits].isZero()
	}
	return v.digits == 0
}

func (n *numbers) isInteger(v value) bool {
	if v.exponent == isLong {
		return n.longs[v.digits].isInteger()
	}
	return v.exponent >= 0
}

// simplify replaces each decimal by the simplest fraction within its precision.
func (n *numbers) simplify() {
	done := map[value]value{}
	for i, e := range n.entries {
		v, ok := done[e.value()]
		if !ok {
			if v = e.value(); v.exponent == isNotFinite || n.isInteger(v) {
				continue
			}
			g := n.exact(v)
			v = n.long(n.precision.Simplest(g.re), n.precision.Simplest(g.imaginary()))
			if len(done) < mostShared {
				done[e.value()] = v
			}
		}
		n.entries[i].set(v)
	}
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
		if e.exponent == isLong {
			g := s.image(n.exact(e.value()))
			e.set(n.long(g.re, g.im))
		} else if s == skewSymmetric {
			e.digits = -e.digits
		}
		n.entries = append(n.entries, e)
	}
}

// sort orders the entries by place, and those at one place by line.
func (n *numbers) sort() {
	order := func(a, b entry) int {
		if a.place != b.place {
			return cmp.Compare(a.place, b.place)
		}
		return cmp.Compare(a.line, b.line)
	}
	if slices.IsSortedFunc(n.entries, order) {
		return
	}
	if n.rows > 4*len(n.entries) {
		slices.SortFunc(n.entries, order)
		return
	}
	// Deal the entries into their rows. That sorts a file that goes by columns.
	next := make([]int32, n.rows+1)
	for _, e := range n.entries {
		next[e.place.row()+1]++
	}
	for row := range n.rows {
		next[row+1] += next[row]
	}
	dealt := make([]entry, len(n.entries))
	for _, e := range n.entries {
		dealt[next[e.place.row()]] = e
		next[e.place.row()]++
	}
	start := int32(0)
	for _, end := range next[:n.rows] {
		slices.SortFunc(dealt[start:end], order)
		start = end
	}
	n.entries = dealt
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
		case last.mirrored != e.mirrored && (!pattern || last.value() != e.value()):
			return 0, e.fault(ErrAmbiguous,
				"this entry is the mirror image of that on line %d, but a file with a symmetry stores only one "+
					"of the two: remove it, or say general in the banner", last.line)
		case !pattern:
			last.set(n.sum(last.value(), e.value()))
		}
	}
	n.entries = slices.DeleteFunc(merged, func(e entry) bool { return n.isZero(e.value()) })
	return repeats, nil
}

// sum returns a + b.
func (n *numbers) sum(a, b value) value {
	const safe = math.MaxInt64 / 2
	switch {
	case a.exponent == isNotFinite || b.exponent == isNotFinite:
		return value{digits: 1, exponent: isNotFinite}
	case a.exponent == 0 && b.exponent == 0 && max(a.digits, -a.digits, b.digits, -b.digits) < safe:
		return value{digits: a.digits + b.digits}
	}
	x, y := n.exact(a), n.exact(b)
	total := n.long(new(big.Rat).Add(x.re, y.re), new(big.Rat).Add(x.imaginary(), y.imaginary()))
	if a.exponent != isLong || a != n.lastSum {
		n.lastSum = total
		return total
	}
	// A run of repeats takes one place in longs. Other values may be shared.
	n.longs[a.digits], n.longs = n.longs[total.digits], n.longs[:total.digits]
	return a
}

func (e entry) fault(kind error, format string, args ...any) error {
	err := cause(kind, format, args...)
	if e.line == 0 {
		return err
	}
	return &table.Error{Line: int(e.line), Column: int(e.column), Err: err}
}
