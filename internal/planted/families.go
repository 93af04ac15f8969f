package planted

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
)

// Integer is an entry of a matrix of small integers.
type Integer struct{ Row, Col, Value int }

// Integers is a sparse matrix of small integers.
type Integers struct {
	Rows, Cols int
	Entries    []Integer
}

var (
	familyName = regexp.MustCompile(`^(ch\d+-\d+-b\d+|mk\d+-b\d+|grid\d+(x\d+)*)$`)
	number     = regexp.MustCompile(`\d+`)
)

// Family builds a large sparse matrix from its name, and reports whether it has one:
//
//	chM-N-bK   the K-th boundary map of the M×N chessboard complex
//	mkN-bK     that of the matching complex of the complete graph on N vertices
//	gridAxB    the Laplacian of a grid, in any dimension
func Family(name string) (m Integers, ok bool) {
	if !familyName.MatchString(name) {
		return m, false
	}
	var sizes []int
	for _, digits := range number.FindAllString(name, -1) {
		size, err := strconv.Atoi(digits)
		if err != nil {
			return m, false
		}
		sizes = append(sizes, size)
	}
	var edges [][2]int
	switch name[0] {
	case 'c': // rooks that do not attack each other are a matching of rows to columns
		for k := range sizes[0] * sizes[1] {
			edges = append(edges, [2]int{k / sizes[1], sizes[0] + k%sizes[1]})
		}
	case 'm':
		for k := range sizes[0] * sizes[0] {
			if a, b := k/sizes[0], k%sizes[0]; a < b {
				edges = append(edges, [2]int{a, b})
			}
		}
	default:
		return gridLaplacian(sizes), true
	}
	return boundary(edges, sizes[len(sizes)-1]), true
}

// matchings lists the sets of so many disjoint edges, in lexicographic order.
func matchings(edges [][2]int, size int) (all [][]int) {
	var extend func(face []int, from int)
	extend = func(face []int, from int) {
		if len(face) == size {
			all = append(all, slices.Clone(face))
			return
		}
		for next := from; next < len(edges); next++ {
			meets := func(edge int) bool {
				ends := edges[edge][:]
				return slices.Contains(ends, edges[next][0]) || slices.Contains(ends, edges[next][1])
			}
			if !slices.ContainsFunc(face, meets) {
				extend(append(face, next), next+1)
			}
		}
	}
	extend(nil, 0)
	return all
}

// boundary returns the k-th boundary map of the complex of the matchings of a graph.
func boundary(edges [][2]int, k int) Integers {
	faces, lower := matchings(edges, k+1), matchings(edges, k)
	m := Integers{Rows: len(faces), Cols: len(lower)}
	for i, face := range faces {
		for drop := range face {
			j, _ := slices.BinarySearchFunc(lower, slices.Concat(face[:drop], face[drop+1:]), slices.Compare)
			m.Entries = append(m.Entries, Integer{i, j, 1 - drop%2*2})
		}
	}
	return m
}

func gridLaplacian(sides []int) Integers {
	n := 1
	for _, side := range sides {
		n *= side
	}
	m := Integers{Rows: n, Cols: n}
	for v := range n {
		degree, stride := 0, n
		for _, side := range sides {
			stride /= side
			for _, step := range []int{-1, 1} {
				if at := v/stride%side + step; at >= 0 && at < side {
					m.Entries = append(m.Entries, Integer{v, v + step*stride, -1})
					degree++
				}
			}
		}
		m.Entries = append(m.Entries, Integer{v, v, degree})
	}
	return m
}

// Market returns the matrix as the text of a Matrix Market file.
func (m Integers) Market() []byte {
	text := []byte("%%MatrixMarket matrix coordinate integer general\n")
	text = fmt.Appendln(text, m.Rows, m.Cols, len(m.Entries))
	for _, entry := range m.Entries {
		text = fmt.Appendln(text, entry.Row+1, entry.Col+1, entry.Value)
	}
	return text
}
