package linalg

// Pattern says how far the positions of the nonzeros decide the nc-rank.
//
// If each coefficient is a single entry, or a pair at (i, j) and (j, i), then
// scaling row i and column i alike keeps the space. It must then keep the
// smallest maximally shrunk subspace, which is unique. So that is a coordinate
// subspace, and König's theorem finds it from a matching of the nonzeros.
type Pattern int

// The kinds of pattern.
const (
	GeneralPattern   Pattern = iota
	GraphPattern             // single entries and mirrored pairs
	BipartitePattern         // single entries only
)

// Pattern returns the kind of pattern of the space.
func (s *Space[E]) Pattern() Pattern {
	if len(s.Dense) > 0 {
		return GeneralPattern
	}
	t := s.Sparse
	t.patternOnce.Do(func() { t.pattern = t.findPattern() })
	return t.pattern
}

func (t *Terms[E]) findPattern() Pattern {
	found := BipartitePattern
	for k := 1; k < t.Len(); k++ {
		if t.Var[k] != t.Var[k-1] {
			continue
		}
		if t.Row[k] != t.Col[k-1] || t.Col[k] != t.Row[k-1] {
			return GeneralPattern
		}
		found = GraphPattern
	}
	return found
}
