package matio

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix"
)

// MarketOptions adjusts [WriteMarket]. Nil and zero fields mean the defaults.
type MarketOptions struct {
	// Entries is the reading that is to give the space back.
	Entries Entries
	// Array asks for the dense array format instead of coordinates. It is
	// ignored for an empty shape, which SciPy cannot read as an array.
	Array bool
	// Triangle asks to store only the lower triangle of a matrix that is
	// symmetric, skew-symmetric or Hermitian.
	Triangle bool
}

// WriteMarket writes a in Matrix Market format. [Read], with the same field
// and Entries, gives back an equal space with the same names in the same order;
// comments record what the format has no place for.
//
// The format holds decimals only, so not every space fits:
//
//   - Constant takes no variables, and numbers with a finite decimal expansion,
//     in the prime field or in Q(i).
//   - Generic takes variables that each stand alone in one entry, with
//     coefficient 1, and no constants. It writes a pattern.
//   - Mixed takes such variables and integers. It writes 0.5 for a variable.
//   - Skew takes variables that each stand alone, as x above the diagonal and
//     −x opposite. It writes a pattern.
//
// For any other space the error matches [ErrEntries] and nothing is written;
// [WriteText] takes them all. For n terms it takes O(n log n) time.
func WriteMarket[E any](w io.Writer, a *matrix.Space[E], opts *MarketOptions) error {
	if opts == nil {
		opts = &MarketOptions{}
	}
	if err := cmp.Or(opts.Entries.check(), checkDimensions(a)); err != nil {
		return public(err)
	}
	rows, cols := a.Dims()
	m := marketWriter{header: header{array: opts.Array && rows > 0 && cols > 0}, rows: rows, cols: cols, entries: opts.Entries}
	if err := gather(&m, a); err != nil {
		return public(err)
	}
	if opts.Triangle {
		m.keepTriangle()
	}
	if count := m.count(); count > maxEntries {
		return public(cause(matrix.ErrTooLarge, "%d entries are past the limit of %d", count, maxEntries))
	}
	return public(m.write(w))
}

type marketWriter struct {
	header
	entries    Entries
	rows, cols int
	comments   []string
	stored     []storedEntry // column by column
}

type storedEntry struct {
	place place
	gaussian
}

func byColumn(a storedEntry, p place) int { return cmp.Compare(a.place.mirror(), p.mirror()) }

// gather fills m with the numbers that stand for a, or says why there are none.
func gather[E any](m *marketWriter, a *matrix.Space[E]) error {
	f := a.Field()
	embed, _ := newEmbedding(f, "") // only a unit given as text can be wrong
	if f.Characteristic().Sign() != 0 {
		m.comments = append(m.comments, "field "+f.String())
	}
	if m.entries == Constant && a.Vars() > 0 {
		return cause(ErrEntries, "the constant reading has no variables, but the space has %d: choose other Entries, or write text", a.Vars())
	}
	if m.entries == Skew && m.rows != m.cols {
		return cause(matrix.ErrShape, "the skew reading needs a square matrix, but this one is %d×%d", m.rows, m.cols)
	}
	if a.Vars() > maxEntries {
		return cause(matrix.ErrTooLarge, "%d variables are past the limit of %d", a.Vars(), maxEntries)
	}
	standIn := gaussian{re: big.NewRat(1, 1)}
	if m.entries == Mixed {
		standIn.re = big.NewRat(1, 2)
	}
	places := make([][]place, a.Vars())
	for term := range a.Terms() {
		e := storedEntry{placeOf(term.Row, term.Col), standIn}
		var err error
		if term.Var == matrix.Constant {
			e.gaussian, err = constantFor(embed, term.Coef, m.entries)
		} else {
			want := f.One()
			if m.entries == Skew && term.Row > term.Col {
				want = f.Neg(want)
			}
			if places[term.Var] = append(places[term.Var], e.place); !f.Equal(term.Coef, want) {
				err = cause(ErrEntries, "the %s reading cannot give %s the coefficient %s", m.entries, a.Name(term.Var), f.Format(term.Coef))
			}
		}
		if err != nil {
			return fmt.Errorf("entry (%d, %d): %w", term.Row+1, term.Col+1, err)
		}
		m.stored = append(m.stored, e)
	}
	slices.SortFunc(m.stored, func(x, y storedEntry) int { return byColumn(x, y.place) })
	for i := 1; i < len(m.stored); i++ {
		if p := m.stored[i].place; p == m.stored[i-1].place {
			return cause(ErrEntries, "entry (%d, %d) has more than one term, which Matrix Market cannot hold", p.row()+1, p.col()+1)
		}
	}
	m.chooseValues()
	return m.declare(places, a.Name)
}

func constantFor[E any](embed embedding[E], c E, entries Entries) (gaussian, error) {
	g, ok := embed.number(c)
	if !ok || entries == Generic || entries == Skew || entries == Mixed && !g.isInteger() {
		return g, cause(ErrEntries, "the %s reading cannot hold the constant %s", entries, expr.Excerpt(embed.field.Format(c)))
	}
	for _, part := range []*big.Rat{g.re, g.imaginary()} {
		after, exact := part.FloatPrec()
		if !exact {
			return g, cause(ErrEntries, "%s has no finite decimal expansion; the text format keeps fractions", expr.Excerpt(part.RatString()))
		}
		if after+part.Num().BitLen() >= expr.MaxDigits && len(part.FloatString(after)) > expr.MaxDigits {
			return g, errTooManyDigits
		}
	}
	return g, nil
}

// declare checks the places of each variable, and records the variables in
// comments unless their names and order are what Read would give anyway.
func (m *marketWriter) declare(places [][]place, name func(int) string) error {
	usual := true
	for v, at := range places {
		switch {
		case len(at) == 0:
		case m.entries == Skew && (len(at) != 2 || at[0] != at[1].mirror()):
			return cause(ErrEntries, "the skew reading needs %s in just two entries, opposite each other", name(v))
		case m.entries != Skew && len(at) != 1:
			return cause(ErrEntries, "the %s reading needs %s in just one entry, but it is in %d", m.entries, name(v), len(at))
		}
		usual = usual && len(at) > 0 && name(v) == "x"+strconv.Itoa(v+1) && (v == 0 || places[v-1][0] < at[0])
	}
	if m.entries != Constant {
		m.comments = append(m.comments, "entries "+m.entries.String())
	}
	for v := 0; !usual && v < len(places); v++ {
		row, col := 0, 0
		if at := places[v]; len(at) > 0 {
			row, col = at[0].row()+1, at[0].col()+1
		}
		comment := fmt.Sprintf("variable %d %d %q", row, col, name(v))
		if len(marketComment)+len(comment) >= maxLine {
			return cause(matrix.ErrTooLarge, "the name %s is too long", expr.Excerpt(name(v)))
		}
		m.comments = append(m.comments, comment)
	}
	return nil
}

// chooseValues picks the narrowest number type. An integer past 64 bits counts
// as real, because other readers refuse it as an integer.
func (m *marketWriter) chooseValues() {
	m.values = "integer"
	if (m.entries == Generic || m.entries == Skew) && !m.array {
		m.values = "pattern"
	}
	for _, e := range m.stored {
		if e.im != nil {
			m.values = "complex"
			return
		}
		if n := e.re.Num(); !e.re.IsInt() || !n.IsInt64() || n.Int64() == math.MinInt64 {
			m.values = "real"
		}
	}
}

// keepTriangle drops the entries above the diagonal if a symmetry implies them.
func (m *marketWriter) keepTriangle() {
	if m.rows != m.cols {
		return
	}
	for _, s := range []symmetry{symmetric, skewSymmetric, hermitian} {
		breaks := func(e storedEntry) bool {
			i, found := slices.BinarySearchFunc(m.stored, e.place.mirror(), byColumn)
			image := s.image(e.gaussian)
			return !found || image.re.Cmp(m.stored[i].re) != 0 || image.imaginary().Cmp(m.stored[i].imaginary()) != 0
		}
		if !slices.ContainsFunc(m.stored, breaks) {
			m.symmetry = s
			m.stored = slices.DeleteFunc(m.stored, func(e storedEntry) bool { return e.place.row() < e.place.col() })
			return
		}
	}
}

func (m *marketWriter) count() int64 {
	if m.array {
		return arraySize(m.rows, m.cols, m.symmetry)
	}
	return int64(len(m.stored))
}

func (m *marketWriter) write(w io.Writer) error {
	b := bufio.NewWriter(w) // keeps its first error for Flush
	storage, size := "coordinate", fmt.Sprint(m.rows, m.cols, len(m.stored))
	if m.array {
		storage, size = "array", fmt.Sprint(m.rows, m.cols)
	}
	fmt.Fprintf(b, "%%%%MatrixMarket matrix %s %s %s\n", storage, m.values, symmetryNames[m.symmetry])
	for _, comment := range m.comments {
		fmt.Fprintln(b, marketComment+comment)
	}
	fmt.Fprintln(b, size)
	var line []byte
	for e := range m.lines {
		if line = line[:0]; !m.array {
			line = fmt.Appendf(line, " %d %d", e.place.row()+1, e.place.col()+1)
		}
		if m.values != "pattern" {
			line = appendDecimal(line, e.re)
		}
		if m.values == "complex" {
			line = appendDecimal(line, e.imaginary())
		}
		line = append(line, '\n')
		if _, err := b.Write(line[1:]); err != nil {
			return err
		}
	}
	return b.Flush()
}

// lines yields the entries to write: for an array, the zeros too.
func (m *marketWriter) lines(yield func(storedEntry) bool) {
	if !m.array {
		slices.Values(m.stored)(yield)
		return
	}
	rest, zero := m.stored, gaussian{re: new(big.Rat)}
	for col := range m.cols {
		for row := m.symmetry.firstRow(col); row < m.rows; row++ {
			e := storedEntry{placeOf(row, col), zero}
			if len(rest) > 0 && rest[0].place == e.place {
				e, rest = rest[0], rest[1:]
			}
			if !yield(e) {
				return
			}
		}
	}
}

// appendDecimal appends a space and every digit of r.
func appendDecimal(line []byte, r *big.Rat) []byte {
	after, _ := r.FloatPrec()
	return append(append(line, ' '), r.FloatString(after)...)
}
