package pencil

import "slices"

// ungroup returns a multiple of a row that has none of the groups of a. It multiplies by those
// that divide, and then multiplies each out, the last first.
func (r ring[E]) ungroup(row polynomial[E], a *Matrix[E]) polynomial[E] {
	for last := a.lastGroup(row); last >= 0; last = a.lastGroup(row) {
		g := a.groups[last]
		var lowest, highest int64
		for _, t := range row {
			exponent := t.monomial.exponentOf(g.atom)
			lowest, highest = min(lowest, exponent), max(highest, exponent)
		}
		// This is Horner's rule in the group.
		var sum polynomial[E]
		for exponent := highest; exponent >= lowest; exponent-- {
			terms := r.appendProduct(nil, sum, g.sum)
			for _, t := range row {
				if t.monomial.exponentOf(g.atom) == exponent {
					t.monomial = t.monomial.times(pack(factor{g.atom, -exponent}))
					terms = append(terms, t)
				}
			}
			sum = r.collect(terms)
		}
		row = sum
	}
	return row
}

// lastGroup returns the position of the last group that occurs in a row, or −1.
func (a *Matrix[E]) lastGroup(row polynomial[E]) int {
	last := -1
	for _, t := range row {
		for _, f := range t.monomial.factors() {
			if f.atom.isGroup() {
				last = max(last, a.groupAt[f.atom])
			}
		}
	}
	return last
}

// dependence returns the weights, by row, under which the rows of a circuit add
// up to zero, and whether they do. The rows have n columns and no groups, and
// those of the circuit are independent without any one of them.
//
// It is Bareiss's elimination, whose divisions are exact. A pivot with one term
// can be inverted, and then rows without its column need no work.
func (r ring[E]) dependence(rows []polynomial[E], circuit []int, n int) (weights polynomial[E], ok bool) {
	var active []polynomial[E]
	for _, i := range circuit {
		active = append(active, append(slices.Clone(rows[i]), term[E]{col: n + i, coef: r.One()}))
	}
	previous := r.one()
	for len(active) > 1 {
		at, col, found := shortestEntry(active, n)
		if !found {
			return nil, false
		}
		source := active[at]
		active = slices.Delete(active, at, at+1)
		if pivot := source.at(col); len(pivot) == 1 {
			source = r.quotient(source, pivot)
		}
		pivot := source.at(col)
		for k, row := range active {
			if below := row.at(col); len(below) > 0 || len(pivot) > 1 || len(previous) > 1 {
				terms := r.appendProduct(r.appendProduct(nil, pivot, row), r.negative(below), source)
				active[k] = r.quotient(r.collect(terms), previous)
			}
		}
		previous = pivot
	}
	if len(active[0].columns(0, n)) > 0 {
		return nil, false
	}
	weights = active[0].moved(-n)
	if first := weights.at(circuit[0]); len(first) == 1 {
		weights = r.quotient(weights, first)
	}
	return weights, true
}

// shortestEntry returns the place of a nonzero entry with the fewest terms, in the first n columns.
func shortestEntry[E any](rows []polynomial[E], n int) (row, col int, found bool) {
	fewest := 0
	for i, p := range rows {
		for p = p.columns(0, n); len(p) > 0; {
			terms := len(p.columns(p[0].col, p[0].col+1))
			if !found || terms < fewest {
				row, col, fewest, found = i, p[0].col, terms, true
			}
			if fewest == 1 {
				return row, col, true
			}
			p = p[terms:]
		}
	}
	return row, col, found
}
