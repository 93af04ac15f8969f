package matio

import (
	"math/big"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

// mostShared bounds the distinct numbers whose entries share one element. Over
// Q an element takes several times the memory of its term.
const mostShared = 1 << 12

// interpret turns numbers into a space, by the reading that opts names.
func interpret[E any](n *numbers, f field.Field[E], opts *Options) (*matrix.Space[E], error) {
	embed, err := newEmbedding(f, opts.ImaginaryUnit)
	if err != nil {
		return nil, err
	}
	if opts.Entries == Skew {
		if n.rows != n.cols {
			return nil, cause(matrix.ErrShape,
				"the skew reading needs a square matrix, but this one is %d×%d", n.rows, n.cols)
		}
		n.foldUp()
	}
	isConstant := func(e entry) bool {
		return opts.Entries == Constant || opts.Entries == Mixed && n.isInteger(e.value())
	}
	engine, size := kernel.New(f, nil), len(n.entries)
	if opts.Entries == Skew {
		size *= 2
	}
	b := linalg.NewBuilder(engine, n.rows, n.cols, size)
	images := imageCache[E]{embedding: embed, numbers: n, opts: opts, wrapsAt: table.WrapsAt(f), shared: map[value]E{}}
	if opts.BitPatterns || n.modulus != 0 {
		if images.patterns, err = table.NewPatterns(f, n.modulus); err != nil {
			return nil, err
		}
		if images.patterns.Note != "" {
			opts.note("%s", images.patterns.Note)
		}
	}
	for _, e := range n.entries {
		if !isConstant(e) {
			continue
		}
		coef, err := images.of(e)
		if err != nil {
			return nil, err
		}
		b.Add(linalg.Term[E]{Var: matrix.Constant, Row: e.place.row(), Col: e.place.col(), Coef: coef})
	}
	one, minusOne, vars := f.One(), f.Neg(f.One()), 0
	for _, e := range n.entries {
		if isConstant(e) {
			continue
		}
		b.Add(linalg.Term[E]{Var: vars, Row: e.place.row(), Col: e.place.col(), Coef: one})
		if opts.Entries == Skew {
			b.Add(linalg.Term[E]{Var: vars, Row: e.place.col(), Col: e.place.row(), Coef: minusOne})
		}
		vars++
	}
	n.entries, n.longs = nil, nil
	space := b.Space(vars)
	if n.written != opts.Entries {
		if n.written != Constant {
			opts.note("the file was written for the %s reading, and was read as %s", n.written, opts.Entries)
		}
	} else if n.variables != nil {
		return withDeclared(n, f, slices.Collect(space.Terms(engine)))
	}
	return raw.WrapSpace(engine, space), nil
}

// imageCache carries the values of entries into a field.
type imageCache[E any] struct {
	embedding[E]
	numbers  *numbers
	opts     *Options
	wrapsAt  *big.Int           // nil if there is to be no note of that
	patterns *table.Patterns[E] // nil unless integers are bit patterns
	shared   map[value]E
	// recent is quicker than the map, for the few values of most large files.
	recent [16]struct {
		value value
		image E
	}
}

func (c *imageCache[E]) of(e entry) (image E, err error) {
	v := e.value() // not the zero value, which marks an empty slot
	slot := &c.recent[uint64(v.digits)%uint64(len(c.recent))]
	if slot.value == v {
		return slot.image, nil
	}
	image, ok := c.shared[v]
	if !ok {
		if image, err = c.compute(e); err != nil {
			return image, err
		}
		if len(c.shared) < mostShared {
			c.shared[v] = image
		}
	}
	slot.value, slot.image = v, image
	return image, nil
}

func (c *imageCache[E]) compute(e entry) (image E, err error) {
	g := c.numbers.exact(e.value())
	row, col := e.place.row()+1, e.place.col()+1
	if c.patterns != nil && g.isInteger() {
		if image, err = c.patterns.Element(new(big.Int).Abs(g.re.Num())); err != nil {
			return image, e.fault(matrix.ErrField, "entry (%d, %d): %v", row, col, err)
		}
		if g.re.Sign() < 0 {
			image = c.field.Neg(image)
		}
		return image, nil
	}
	if c.wrapsAt != nil && g.isInteger() && g.re.Num().CmpAbs(c.wrapsAt) >= 0 {
		c.opts.note("%s", table.WrappedNote(g.re.Num(), c.field.String()))
		c.wrapsAt = nil
	}
	if image, err = c.element(g); err != nil {
		return image, e.fault(err, "entry (%d, %d) %s", row, col, c.whyNot(g))
	}
	return image, nil
}

// adopt is matrix.NewSparseSpace for terms that are valid and that nobody else
// holds. It does not copy them, which halves the memory for a large file.
func adopt[E any](f field.Field[E], rows, cols, vars int, terms []linalg.Term[E]) *matrix.Space[E] {
	engine := kernel.New(f, nil)
	return raw.WrapSpace(engine, linalg.NewSpace(engine, rows, cols, vars, terms))
}

// foldUp leaves one entry above the diagonal for each pair with a nonzero.
func (n *numbers) foldUp() {
	n.entries = slices.DeleteFunc(n.entries, func(e entry) bool { return e.place.row() == e.place.col() })
	for i, e := range n.entries {
		n.entries[i].place = min(e.place, e.place.mirror())
	}
	n.sort()
	n.entries = slices.CompactFunc(n.entries, func(a, b entry) bool { return a.place == b.place })
}

// declared is a variable that a comment of WriteMarket names.
type declared struct {
	entry
	name   string
	unused bool
}

// withDeclared builds the space with the order and names of n.variables.
func withDeclared[E any](n *numbers, f field.Field[E], terms []linalg.Term[E]) (*matrix.Space[E], error) {
	names := make([]string, len(n.variables))
	at, taken := map[place]int{}, map[string]bool{}
	for v, d := range n.variables {
		if _, seen := at[d.place]; taken[d.name] || seen && !d.unused {
			return nil, d.fault(ErrSyntax,
				"the name or the place of the variable %s is declared twice", expr.Excerpt(d.name))
		}
		if names[v], taken[d.name] = d.name, true; !d.unused {
			at[d.place] = v
		}
	}
	for i, term := range terms {
		if term.Var == matrix.Constant {
			continue
		}
		p := placeOf(term.Row, term.Col)
		if n.written == Skew {
			p = min(p, p.mirror())
		}
		v, ok := at[p]
		if !ok {
			return nil, n.variables[0].fault(ErrSyntax,
				"no variable is declared for entry (%d, %d): add one, or remove all these comments", p.row()+1,
				p.col()+1)
		}
		terms[i].Var = v
	}
	return adopt(f, n.rows, n.cols, len(names), terms).WithNames(names)
}
