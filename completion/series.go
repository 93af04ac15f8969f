package completion

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// Series is a rational series in noncommuting letters, as a weighted automaton.
// The coefficient of the word a b … z is Initial·Letters[a]·Letters[b]⋯Letters[z]·Final.
type Series[E any] struct {
	// Rank is the number of states.
	Rank int
	// Initial is 1×Rank, and Final is Rank×1.
	Initial, Final *matrix.Dense[E]
	// Letters has a Rank×Rank matrix for each letter.
	Letters []*matrix.Dense[E]
	// Independent proves that no smaller rank will do. It lists Rank words, by
	// their ascending places among the given coefficients. The known part of
	// each one's Hankel row is not a combination of the rows before it.
	Independent []int
}

// MinSeries returns a rational series of the least rank that has the given
// coefficients (Buss, Frandsen and Shallit, §13). With one letter, the rank is
// the linear complexity of the sequence.
//
// The coefficients are those of all words up to some length, shorter words
// first and in dictionary order within a length: for two letters, of the words
// 1, a, b, aa, ab, ba, bb, aaa, …. Any other count is an error that matches
// [matrix.ErrShape].
//
// It runs Algorithm MR on the Hankel matrix. For N coefficients that takes
// O(N²) memory, and O(N³) field operations at most.
func MinSeries[E any](ctx context.Context, f field.Field[E], letters int, coefficients []E, opts *Options) (series *Series[E], err error) {
	h, err := newHankel(f, letters, coefficients)
	if err != nil {
		return nil, err
	}
	defer work.Catch("completion", &err)
	e, n := newJob(ctx, f, opts).e, len(coefficients)
	e.Env.Check()
	e.Env.Reserve("the Hankel matrix", (3*float64(n)*float64(n)*e.Bytes())+256*float64(letters))
	m, known := e.Zeros(n, n), make([]int, n)
	for word := range n {
		e.Env.Check()
		known[word] = h.fill(m.Row(word), word)
	}
	completed, states := completeStaircase(e, m, known)
	// The states are closed under prefixes. A letter takes the row of a state to
	// that of the longer word, and to zero if nothing is known about that.
	rank, basis := len(states), e.Blank(len(states), n)
	kernel.CopyRows(basis, completed, states)
	basis = e.Transpose(basis)
	initial, final := e.Zeros(1, rank), e.Zeros(rank, 1)
	if rank > 0 {
		initial.Set(0, 0, e.One())
	}
	for k, word := range states {
		final.Set(k, 0, h.coefficients[word])
	}
	e.Env.Reserve("the series", float64(letters)*float64(rank)*float64(rank)*e.Bytes())
	series = &Series[E]{Rank: rank, Initial: raw.WrapMat(e, initial), Final: raw.WrapMat(e, final), Independent: states}
	for letter := range letters {
		e.Env.Check()
		successors := e.Zeros(rank, n)
		for k, word := range states {
			if next := h.extend(word, letter); next < n {
				copy(successors.Row(k), completed.Row(next))
			}
		}
		weights, _ := linalg.Solve(e, basis, e.Transpose(successors))
		series.Letters = append(series.Letters, raw.WrapMat(e, e.Transpose(weights)))
	}
	return series, nil
}

// Coefficient returns the coefficient of a word, whose letters count from 0.
// It panics if there is no such letter.
func (s *Series[E]) Coefficient(word ...int) E {
	state := s.Initial
	for _, letter := range word {
		state = state.Mul(s.Letters[letter])
	}
	return state.Mul(s.Final).At(0, 0)
}

// VerifySeries checks that series has the given coefficients, which are in the
// order of [MinSeries], and that no series of smaller rank has them. The error
// says which check failed and matches [ErrCertificate], unless the arguments
// are ones that MinSeries refuses. It takes O(N·Rank²) field operations.
func VerifySeries[E any](f field.Field[E], letters int, coefficients []E, series *Series[E]) error {
	return VerifySeriesContext(context.Background(), f, letters, coefficients, series, nil)
}

// VerifySeriesContext is [VerifySeries] under a context, and the Workers and
// MemoryLimit of opts.
func VerifySeriesContext[E any](ctx context.Context, f field.Field[E], letters int, coefficients []E, series *Series[E], opts *Options) (err error) {
	h, err := newHankel(f, letters, coefficients)
	if err != nil {
		return err
	}
	defer work.Catch("completion", &err)
	e := newJob(ctx, f, opts).e
	e.Env.Check()
	if fault := h.check(e, series); fault != nil {
		return failure(ErrCertificate, "%w", fault)
	}
	return nil
}

// hankel is the matrix M(f, n) of §13. Words are numbered as the coefficients are.
type hankel[E any] struct {
	letters      int
	coefficients []E
}

func newHankel[E any](f field.Field[E], letters int, coefficients []E) (h hankel[E], err error) {
	if f == nil {
		return h, errNilField
	}
	if letters < 1 || letters > maxLength {
		return h, failure(matrix.ErrShape, "a series has from 1 to %d letters, not %d", maxLength, letters)
	}
	words, length := int64(1), 0
	for ; words < int64(len(coefficients)); length++ {
		words = words*int64(letters) + 1
	}
	if words != int64(len(coefficients)) {
		return h, failure(matrix.ErrShape, "there are %d coefficients, and %d words of up to length %d in %d letters", len(coefficients), words, length, letters)
	}
	if coefficients, err = check.Elements(f, coefficients); err != nil {
		return h, fmt.Errorf("completion: the coefficients: %w", err)
	}
	return hankel[E]{letters, coefficients}, nil
}

// extend returns the number of a word with one more letter, or the number of
// coefficients if it has none.
func (h hankel[E]) extend(word, letter int) int {
	return int(min(int64(word)*int64(h.letters)+1+int64(letter), int64(len(h.coefficients))))
}

// fill writes the known part of the row of a word, and returns its length.
func (h hankel[E]) fill(row []E, word int) (known int) {
	// The words that extend it by a given length lie side by side.
	for first, last := word, word; first < len(h.coefficients); first, last = h.extend(first, 0), h.extend(last, h.letters-1) {
		known += copy(row[known:], h.coefficients[first:last+1])
	}
	return known
}

func (h hankel[E]) check(e *kernel.Engine[E], s *Series[E]) error {
	if s == nil || len(s.Letters) != h.letters || len(s.Independent) != s.Rank {
		return errors.New("the series is missing, or has the wrong number of letters or of independent words")
	}
	fits := func(m *matrix.Dense[E], rows, cols int) bool {
		return field.Same(m.Field(), e.Field) && raw.Mat(m).Rows == rows && raw.Mat(m).Cols == cols
	}
	if !fits(s.Initial, 1, s.Rank) || !fits(s.Final, s.Rank, 1) ||
		slices.ContainsFunc(s.Letters, func(m *matrix.Dense[E]) bool { return !fits(m, s.Rank, s.Rank) }) {
		return fmt.Errorf("its matrices are not those of rank %d over %v", s.Rank, e.Field)
	}
	n := len(h.coefficients)
	states := e.Zeros(n, s.Rank)
	kernel.Copy(states.RowRange(0, 1), raw.Mat(s.Initial))
	for word := 1; word < n; word++ {
		prefix, letter := (word-1)/h.letters, (word-1)%h.letters
		e.MulAdd(states.RowRange(word, word+1), states.RowRange(prefix, prefix+1), raw.Mat(s.Letters[letter]))
	}
	for word, value := range e.Product(states, raw.Mat(s.Final)).Data {
		if !e.Equal(value, h.coefficients[word]) {
			return fmt.Errorf("its coefficient %d is %s, not %s", word, e.Format(value), e.Format(h.coefficients[word]))
		}
	}
	rows, known := e.Zeros(s.Rank, n), make([]int, s.Rank)
	for k, word := range s.Independent {
		if word < 0 || k > 0 && word <= s.Independent[k-1] {
			return fmt.Errorf("lower bound: word %d is negative or out of order", word)
		}
		known[k] = h.fill(rows.Row(k), word)
	}
	if k := dependentPrefix(e, rows, func(k int) int { return known[k] }); k != none {
		return fmt.Errorf("lower bound: the row of word %d is unknown, or depends on the rows before it",
			s.Independent[k])
	}
	return nil
}
