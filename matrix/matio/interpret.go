package matio

import (
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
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
	size := len(n.entries)
	if opts.Entries == Skew {
		if n.rows != n.cols {
			return nil, cause(matrix.ErrShape, "the skew reading needs a square matrix, but this one is %d×%d", n.rows, n.cols)
		}
		n.foldUp()
		size = 2 * len(n.entries)
	}
	terms := make([]linalg.Term[E], 0, size)
	one, minusOne := f.One(), f.Neg(f.One())
	vars, shared := 0, map[value]E{}
	for _, e := range n.entries {
		term := linalg.Term[E]{Var: vars, Row: e.place.row(), Col: e.place.col(), Coef: one}
		if opts.Entries == Constant || opts.Entries == Mixed && n.isInteger(e.value) {
			term.Var = matrix.Constant
			if element, ok := shared[e.value]; ok {
				term.Coef = element
			} else if term.Coef, err = embed.element(n.exact(e.value)); err != nil {
				return nil, e.fault(err, "entry (%d, %d) %s", term.Row+1, term.Col+1, embed.whyNot(n.exact(e.value)))
			} else if len(shared) < mostShared {
				shared[e.value] = term.Coef
			}
		} else {
			vars++
		}
		if terms = append(terms, term); opts.Entries == Skew {
			terms = append(terms, linalg.Term[E]{Var: term.Var, Row: term.Col, Col: term.Row, Coef: minusOne})
		}
	}
	n.entries, n.longs = nil, nil
	if n.written != opts.Entries {
		if n.written != Constant {
			opts.note("the file was written for the %s reading, and was read as %s", n.written, opts.Entries)
		}
	} else if n.variables != nil {
		return withDeclared(n, f, terms)
	}
	return adopt(f, n.rows, n.cols, vars, terms), nil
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
			return nil, d.fault(ErrSyntax, "the name or the place of the variable %s is declared twice", expr.Excerpt(d.name))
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
				"no variable is declared for entry (%d, %d): add one, or remove all these comments", p.row()+1, p.col()+1)
		}
		terms[i].Var = v
	}
	return adopt(f, n.rows, n.cols, len(names), terms).WithNames(names)
}
