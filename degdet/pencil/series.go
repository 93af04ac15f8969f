package pencil

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/sparse"
)

// Rows and columns are treated alike, as the two sides of a matrix. Either is a line.
const (
	rowSide = iota
	colSide
)

// entry is coef·t^power times a variable, which stands for a monomial in the
// parameters or is linalg.Constant.
type entry[F any] struct {
	at       [2]int32
	variable int32
	power    int
	coef     F
}

// series is a matrix of polynomials in t = 1/s. It starts as s^−level·A(s), and
// is changed only so that no k×k minor of A has a degree above k·level + offset.
type series[F any] struct {
	size    [2]int
	vars    int
	entries []entry[F] // in no order, with no zeros and no like terms
	level   int
	offset  int64
}

// expand returns the series of a, and the monomial that each variable stands for.
func expand[E any](e *kernel.Engine[E], a *Matrix[E]) (*series[E], []monomial) {
	s := &series[E]{size: [2]int{len(a.rows), a.cols}, level: a.degree}
	e.Env.Index("the degrees of the minors", 4*float64(min(len(a.rows), a.cols)+1)*float64(a.degree))
	e.Env.Reserve("the lines of the matrix", 100*float64(len(a.rows)+a.cols))
	var monomials []monomial
	variables := map[monomial]int32{"": linalg.Constant}
	for i, row := range a.rows {
		e.Env.Reserve("the terms of the matrix", termBytes*float64(len(s.entries)+len(row)))
		for _, t := range row {
			variable, known := variables[t.monomial]
			if !known {
				variable = int32(len(monomials))
				variables[t.monomial] = variable
				monomials = append(monomials, t.monomial)
			}
			at := [2]int32{int32(i), int32(t.col)}
			s.entries = append(s.entries, entry[E]{at, variable, a.degree - t.power, t.coef})
		}
	}
	s.vars = len(monomials)
	return s, monomials
}

// bound returns the bound on the degree of a k×k minor.
func (s *series[F]) bound(k int) int64 { return line{s.level, s.offset}.at(k) }

func (s *series[F]) clone() *series[F] { return s.with(slices.Clone(s.entries)) }

// with returns a series like s that has other entries.
func (s *series[F]) with(entries []entry[F]) *series[F] {
	other := *s
	other.entries = entries
	return &other
}

// part returns the entries that pass a test.
func (s *series[F]) part(keep func(x *entry[F]) bool) *series[F] {
	var entries []entry[F]
	for k := range s.entries {
		if keep(&s.entries[k]) {
			entries = append(entries, s.entries[k])
		}
	}
	return s.with(entries)
}

// coefficient returns the entries with one power of t. That of power 0 is the leading matrix.
func (s *series[F]) coefficient(power int) *series[F] {
	return s.part(func(x *entry[F]) bool { return x.power == power })
}

// transpose exchanges the sides in a copy of s.
func (s *series[F]) transpose() *series[F] {
	t := s.clone()
	slices.Reverse(t.size[:])
	for k := range t.entries {
		slices.Reverse(t.entries[k].at[:])
	}
	return t
}

// terms returns the entries without their powers.
func (s *series[F]) terms() []linalg.Term[F] {
	terms := make([]linalg.Term[F], len(s.entries))
	for k, x := range s.entries {
		terms[k] = linalg.Term[F]{Var: int(x.variable), Row: int(x.at[rowSide]), Col: int(x.at[colSide]), Coef: x.coef}
	}
	return terms
}

// space returns s at t = 1.
func (s *series[F]) space(e *kernel.Engine[F]) *linalg.Space[F] {
	return linalg.NewSpace(e, s.size[rowSide], s.size[colSide], s.vars, s.terms())
}

// numbers returns s at t = 1. It must have no variables.
func (s *series[F]) numbers(e *kernel.Engine[F]) linalg.Vectors[F] {
	return linalg.Settle(e, linalg.Assemble(e, s.size[rowSide], s.size[colSide], s.terms()))
}

// pattern returns the places and powers of the entries.
func (s *series[F]) pattern() pattern {
	p := pattern{size: s.size, power: make([]int, len(s.entries))}
	for side := range p.at {
		p.at[side] = make([]int32, len(s.entries))
		for k := range s.entries {
			p.at[side][k] = s.entries[k].at[side]
		}
	}
	for k := range s.entries {
		p.power[k] = s.entries[k].power
	}
	return p
}

// shift multiplies each line by t to its weight, and the whole by t^−drop. It
// reports whether every entry is still a polynomial in t.
func (s *series[F]) shift(weights [2][]int, drop int) (proper bool) {
	proper = true
	for k := range s.entries {
		x := &s.entries[k]
		x.power += weights[rowSide][x.at[rowSide]] + weights[colSide][x.at[colSide]] - drop
		proper = proper && x.power >= 0
	}
	s.level -= drop
	for _, side := range weights {
		for _, weight := range side {
			s.offset += int64(weight)
		}
	}
	return proper
}

// rebase replaces the line at each pivot of u by the combination of lines that
// the pivot's vector gives. No vector has another's pivot, so this is invertible.
func (s *series[F]) rebase(e *kernel.Engine[F], side int, u linalg.Subspace[F]) {
	// Only the vectors that are not unit vectors do anything.
	combinations := sparse.New[F](s.size[side])
	var targets []int32
	involved, replaced := make([]bool, s.size[side]), make([]bool, s.size[side])
	for i, pivot := range u.Pivots {
		var index []int32
		var value []F
		for line, weight := range u.Entries(e, i) {
			index, value = append(index, int32(line)), append(value, weight)
		}
		if len(index) > 1 {
			combinations.AppendRow(index, value)
			targets, replaced[pivot] = append(targets, int32(pivot)), true
			for _, line := range index {
				involved[line] = true
			}
		}
	}
	// A line is a vector with one position for each kind of term in it.
	type kind struct {
		other, variable int32
		power           int
	}
	var kinds numbering[kind]
	var terms []linalg.Term[F]
	for _, x := range s.entries {
		if involved[x.at[side]] {
			position := kinds.of(kind{x.at[1-side], x.variable, x.power})
			terms = append(terms, linalg.Term[F]{Row: int(x.at[side]), Col: position, Coef: x.coef})
		}
	}
	sums := multiply(e, combinations, linalg.Assemble(e, s.size[side], len(kinds.keys), terms))
	s.entries = slices.DeleteFunc(s.entries, func(x entry[F]) bool { return replaced[x.at[side]] })
	e.Env.Reserve("the combined equations", float64(len(s.entries)+len(sums.Index))*(e.Bytes()+64))
	for i, target := range targets {
		index, value := sums.Row(i)
		for n, position := range index {
			k := kinds.keys[position]
			x := entry[F]{variable: k.variable, power: k.power, coef: value[n]}
			x.at[side], x.at[1-side] = target, k.other
			s.entries = append(s.entries, x)
		}
	}
}
