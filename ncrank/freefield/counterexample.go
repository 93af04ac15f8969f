package freefield

import "github.com/edmonds/edmonds/internal/modular"

// Efforts to simplify a counterexample, in evaluations of one small gate. They
// are counts and not times, so that equal seeds give equal results.
const (
	effortPerSize = 1 << 15
	leastTries    = 4
	mostTries     = 256
)

// simplify returns a point at which the first entry is defined and nonzero, as
// it is at w: with smaller matrices if it finds some, then with smaller
// entries, and then with more zeros.
func (s *search[E]) simplify(w *Witness[E]) *Witness[E] {
	first := 1
	if f := s.e.Field; s.domain != nil || modular.Finite(f) && modular.Order(f) > 1<<31 {
		// In so large a field, the draws before w have ruled out the quick sizes.
		first = min(w.Size, quickSize+1)
	}
	for size := first; size <= w.Size; size++ {
		if simpler := s.sample(size, w); simpler != nil {
			w = simpler
		}
	}
	s.thin(w)
	return w
}

// tries returns how many evaluations at a size are worth making.
func (s *search[E]) tries(size int) int {
	cost := float64(s.matrix.size) * (1 + float64(size)*float64(size)*float64(size)/512)
	return int(min(max(effortPerSize/cost, leastTries), mostTries))
}

// sample looks for a counterexample of one size, among entries from a set that
// grows from {0, 1}. It uses the prime of known.
func (s *search[E]) sample(size int, known *Witness[E]) *Witness[E] {
	// Over a small field, many inverses seldom exist together unless the
	// matrices come from an extension.
	degrees, order := []int{1}, modular.Order(s.e.Field)
	for degree := 2; degree <= size && order < 1<<16; degree++ {
		if size%degree == 0 && s.extend(degree) == nil {
			degrees = append(degrees, degree)
		}
	}
	counts := []uint64{2, 3, 5, 9, 19, 199, 1999, 199999}
	tries := max(s.tries(size), len(counts))
	for try := range tries {
		count := counts[try*len(counts)/tries]
		if modular.Finite(s.e.Field) && (count > order || try >= tries*3/4) {
			count = order
		}
		degree := degrees[try%len(degrees)]
		w := s.draw(size/degree, degree, count)
		if w.Prime, w.Root = known.Prime, known.Root; s.separates(w) {
			return w
		}
	}
	return nil
}

// thin replaces entries of w by 0, or else by 1, while it stays a counterexample.
func (s *search[E]) thin(w *Witness[E]) {
	tries := s.tries(w.Size)
	for _, name := range s.names {
		m := w.Matrices[name]
		for k := 0; k < w.Size*w.Size && tries > 0; k++ {
			i, j := k/w.Size, k%w.Size
			old := m.At(i, j)
			for _, simple := range []E{s.e.Zero(), s.e.One()} {
				if s.e.Equal(old, simple) {
					break
				}
				tries--
				if m.Set(i, j, simple); s.separates(w) {
					break
				}
				m.Set(i, j, old)
			}
		}
	}
}

func (s *search[E]) separates(w *Witness[E]) bool {
	found, err := s.outcomeAt(w)
	return err == nil && found.nonzero
}
