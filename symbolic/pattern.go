package symbolic

import (
	"errors"
	"slices"

	"github.com/edmonds/edmonds/internal/matching"
)

// This file has the upper bounds that come from the places of the entries.

// places returns the row and the column of each entry.
func (m *model) places() (rows, cols []int32) {
	rows = make([]int32, 0, len(m.entries.Index))
	for i := range m.entries.Rows() {
		for range m.entries.Start[i+1] - m.entries.Start[i] {
			rows = append(rows, int32(i))
		}
	}
	return rows, slices.Clone(m.entries.Index)
}

// byCover finds the fewest rows and columns that hold every entry (Kőnig, 1931).
func (m *model) byCover(rank int) proof {
	if float64(len(m.entries.Index)) > float64(rank)*float64(max(m.source.rows, m.source.cols)) {
		return proof{}
	}
	rows, cols := m.places()
	largest := matching.Maximum(m.env, m.source.rows, m.source.cols, rows, cols)
	if largest.Size != rank {
		return proof{}
	}
	left, right := largest.Deficient()
	return proof{method: ByCover, cover: minor{orNil(where(left, false)), orNil(where(right, true))}}
}

func orNil(list []int) []int {
	if len(list) == 0 {
		return nil
	}
	return list
}

// coverBound returns the bound that a cover proves.
func (m *model) coverBound(cover minor) (int, error) {
	if !m.contains(cover) {
		return 0, errors.New("the cover is out of order or out of range")
	}
	inRows, inCols := marks(cover.rows, m.source.rows), marks(cover.cols, m.source.cols)
	rows, cols := m.places()
	for k, i := range rows {
		if !inRows[i] && !inCols[cols[k]] {
			return 0, errors.New("the cover misses " + placeName(int(i), int(cols[k])))
		}
	}
	return len(cover.rows) + len(cover.cols), nil
}

// contains reports whether the rows and the columns ascend, and are in range.
func (m *model) contains(part minor) bool {
	return ascends(part.rows, m.source.rows) && ascends(part.cols, m.source.cols)
}

func ascends(list []int, limit int) bool {
	previous := -1
	for _, k := range list {
		if k <= previous {
			return false
		}
		previous = k
	}
	return previous < limit
}

// byTutteBerge bounds the rank of an alternating matrix by twice the size of a
// largest matching (Tutte, 1947; Berge, 1958).
func (m *model) byTutteBerge(rank int) proof {
	if rank%2 == 1 || !m.mirrored() {
		return proof{}
	}
	from, to := m.places()
	pairing := matching.General(m.env, m.source.rows, from, to)
	if 2*pairing.Size != rank || !m.alternating() {
		return proof{}
	}
	found := proof{method: ByTutteBerge}
	for _, vertex := range pairing.Barrier {
		found.barrier = append(found.barrier, int(vertex))
	}
	slices.Sort(found.barrier)
	return found
}

// tutteBergeBound returns the bound that a barrier proves.
func (m *model) tutteBergeBound(barrier []int) (int, error) {
	if !m.mirrored() || !m.alternating() {
		return 0, errors.New("the matrix is not shown to be skew-symmetric with zero diagonal")
	}
	if !ascends(barrier, m.source.rows) {
		return 0, errors.New("the barrier is out of order or out of range")
	}
	vertices := make([]int32, len(barrier))
	for k, vertex := range barrier {
		vertices[k] = int32(vertex)
	}
	from, to := m.places()
	return 2 * matching.TutteBerge(m.env, m.source.rows, from, to, vertices), nil
}

// mirrored reports whether the places are symmetric, and off the diagonal.
func (m *model) mirrored() bool {
	if m.source.rows != m.source.cols {
		return false
	}
	for i := range m.source.rows {
		if m.source.find(i, i) >= 0 {
			return false
		}
	}
	// Equal lists count each vertex equally often, so the rows have equal lengths too.
	return slices.Equal(m.entries.Transpose().Index, m.entries.Index)
}

// alternating reports whether each entry of a mirrored matrix is proved to be minus
// its mirror image.
func (m *model) alternating() bool {
	x, mirror := m.expander(m.linearBudget()), m.entries.Transpose()
	for k, g := range m.entries.Value {
		if other := mirror.Value[k]; g <= other && !x.isZero(x.Add(x.expand(g), x.expand(other))) {
			return false
		}
	}
	return true
}
