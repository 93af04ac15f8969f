package completion

import (
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/dense"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// block is a connected component of the nonzeros of a space. The rank of the
// space at any point is the sum of the ranks of its blocks.
type block[E any] struct {
	space *linalg.Space[E]
	// rows, cols and vars give, ascending, the numbers that the block's own have
	// in the whole space.
	rows, cols, vars []int
}

// partition is a union-find forest.
type partition []int

func (p partition) find(x int) int {
	for p[x] != x {
		p[x] = p[p[x]]
		x = p[x]
	}
	return x
}

// join merges two classes. The least member of a class is its root.
func (p partition) join(x, y int) {
	x, y = p.find(x), p.find(y)
	p[max(x, y)] = min(x, y)
}

// splitBlocks returns the blocks of a space, in the order of their first rows.
func splitBlocks[E any](e *kernel.Engine[E], space *linalg.Space[E]) []*block[E] {
	classes, count := partition(dense.Count(space.Rows+space.Cols)), 0.0
	used := make([]bool, len(classes))
	for term := range space.Terms(e) {
		e.Env.Check()
		classes.join(term.Row, space.Rows+term.Col)
		used[term.Row], used[space.Rows+term.Col] = true, true
		count++
	}
	e.Env.Reserve("the blocks of the matrix", count*(96+e.Bytes()))
	var blocks []*block[E]
	owner, local := make([]int, len(classes)), make([]int, len(classes))
	for x := range classes {
		if !used[x] {
			continue
		}
		if root := classes.find(x); root != x {
			owner[x] = owner[root]
		} else {
			owner[x], blocks = len(blocks), append(blocks, &block[E]{})
		}
		if b := blocks[owner[x]]; x < space.Rows {
			local[x], b.rows = len(b.rows), append(b.rows, x)
		} else {
			local[x], b.cols = len(b.cols), append(b.cols, x-space.Rows)
		}
	}
	terms := make([][]linalg.Term[E], len(blocks))
	for term := range space.Terms(e) {
		e.Env.Check()
		k := owner[term.Row]
		if b := blocks[k]; term.Var != linalg.Constant {
			if len(b.vars) == 0 || b.vars[len(b.vars)-1] != term.Var {
				b.vars = append(b.vars, term.Var)
			}
			term.Var = len(b.vars) - 1
		}
		term.Row, term.Col = local[term.Row], local[space.Rows+term.Col]
		terms[k] = append(terms[k], term)
	}
	for k, b := range blocks {
		e.Env.Check()
		b.space = linalg.NewSpace(e, len(b.rows), len(b.cols), len(b.vars), terms[k])
	}
	return blocks
}

// linkBlocks sorts blocks into the smallest sets that share no variable.
func linkBlocks[E any](blocks []*block[E], vars int) [][]*block[E] {
	classes, holder := partition(dense.Count(len(blocks))), slices.Repeat([]int{-1}, vars)
	for k, b := range blocks {
		for _, v := range b.vars {
			if holder[v] >= 0 {
				classes.join(k, holder[v])
			}
			holder[v] = k
		}
	}
	sets := make([][]*block[E], len(blocks))
	for k, b := range blocks {
		root := classes.find(k)
		sets[root] = append(sets[root], b)
	}
	return slices.DeleteFunc(sets, func(set []*block[E]) bool { return set == nil })
}

// key is the same for two blocks only if they are equal, variables included.
func (b *block[E]) key(e *kernel.Engine[E]) string {
	text := fmt.Append(nil, b.vars)
	for term := range b.space.Terms(e) {
		e.Env.Check()
		text = fmt.Appendf(text, "%d %d %d %q", term.Var, term.Row, term.Col, e.Format(term.Coef))
	}
	return string(text)
}

// unknownsOf returns one term for each entry that has a variable, if every
// variable occurs once. Setting the others to zero loses no value of the
// matrix. Otherwise it returns the second term of some variable.
func unknownsOf[E any](e *kernel.Engine[E], space *linalg.Space[E]) (unknowns []linalg.Term[E], repeated *linalg.Term[E]) {
	for term := range space.Terms(e) {
		if term.Var == linalg.Constant {
			continue
		}
		if len(unknowns) > 0 && unknowns[len(unknowns)-1].Var == term.Var {
			second := term
			return nil, &second
		}
		unknowns = append(unknowns, term)
	}
	byPlace := func(a, b linalg.Term[E]) int {
		a.Var = b.Var
		return linalg.CompareTerms(a, b)
	}
	slices.SortStableFunc(unknowns, byPlace)
	return slices.CompactFunc(unknowns, func(a, b linalg.Term[E]) bool { return byPlace(a, b) == 0 }), nil
}

// unknowns is unknownsOf for the whole input, with a repeat as an error.
func (j *job[E]) unknowns() ([]linalg.Term[E], error) {
	unknowns, repeated := unknownsOf(j.e, j.space)
	if repeated != nil {
		return nil, &StructureError{repeated.Row, repeated.Col, fmt.Sprintf("the variable %s occurs more than once", j.a.Name(repeated.Var))}
	}
	return unknowns, nil
}
