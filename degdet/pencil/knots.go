package pencil

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
)

// knot is a connected part of a matrix of numbers in which every row depends on
// the other rows, and every column on the other columns. Its rank is less than
// its pattern promises. It lists its lines on each side, ascending.
type knot [2][]int

// findKnots returns the rank of a matrix of numbers and, if that is less than
// the given size of a matching, its knots.
//
// A row that is in no dependence adds one to the rank whatever the others hold,
// so it can be set aside. So can such a column of what remains. The rank is the
// number of those lines, plus the ranks of the knots.
func findKnots[F any](e *kernel.Engine[F], m *series[F], matched int) (rank int, knots []knot) {
	if rank = linalg.Rank(e, m.numbers(e)); rank >= matched {
		return rank, nil
	}
	for range 2 {
		m = m.transpose()
		nothing := linalg.Coordinate[F](make([]bool, m.size[rowSide]))
		_, support := linalg.PreimageSupport(e, m.space(e), nothing)
		dependent := marks(m.size[colSide], support)
		m = m.part(func(x *entry[F]) bool { return dependent[x.at[colSide]] })
	}
	return rank, m.pattern().components()
}

func marks(n int, positions []int) []bool {
	marked := make([]bool, n)
	for _, position := range positions {
		marked[position] = true
	}
	return marked
}

// components returns the connected parts that have an entry, by their first rows.
func (p pattern) components() (parts []knot) {
	rows := p.size[rowSide]
	parent, used := make([]int, rows+p.size[colSide]), make([]bool, rows+p.size[colSide])
	for line := range parent {
		parent[line] = line
	}
	root := func(line int) int {
		for parent[line] != line {
			parent[line] = parent[parent[line]]
			line = parent[line]
		}
		return line
	}
	for k := range p.power {
		row, col := int(p.at[rowSide][k]), rows+int(p.at[colSide][k])
		used[row], used[col] = true, true
		parent[root(col)] = root(row)
	}
	numbers := map[int]int{}
	for line := range parent {
		if !used[line] {
			continue
		}
		number, known := numbers[root(line)]
		if !known {
			number = len(parts)
			numbers[root(line)], parts = number, append(parts, knot{})
		}
		if part := &parts[number]; line < rows {
			part[rowSide] = append(part[rowSide], line)
		} else {
			part[colSide] = append(part[colSide], line-rows)
		}
	}
	return parts
}

// untie returns combinations that leave each knot of a matrix of numbers with
// only as many nonzero lines as its rank. They are its kernel on its shorter side.
func untie[F any](e *kernel.Engine[F], m *series[F], knots []knot) (combinations [2]*linalg.Subspace[F]) {
	var chosen [2]knot // by the side of the kernel
	for _, k := range knots {
		all := &chosen[rowSide]
		if len(k[colSide]) < len(k[rowSide]) {
			all = &chosen[colSide]
		}
		all[rowSide] = append(all[rowSide], k[rowSide]...)
		all[colSide] = append(all[colSide], k[colSide]...)
	}
	for side, all := range chosen {
		if len(all[side]) == 0 {
			continue
		}
		rows, cols := marks(m.size[rowSide], all[rowSide]), marks(m.size[colSide], all[colSide])
		part := m.part(func(x *entry[F]) bool { return rows[x.at[rowSide]] && cols[x.at[colSide]] })
		if side == rowSide {
			part = part.transpose()
		}
		kernel := linalg.Kernel(e, m.size[side], linalg.From(part.numbers(e)))
		combinations[side] = &kernel
	}
	return combinations
}
