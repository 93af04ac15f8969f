package freefield

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// RankResult is the nc-rank of a matrix of formulas, with its proof.
// [VerifyRank] trusts nothing in it.
type RankResult[E any] struct {
	// Rank is the rank over the free skew field.
	Rank int
	// Full reports whether Rank is the smaller of the two dimensions. A square
	// matrix is full exactly if it is invertible over the free skew field.
	Full bool

	// Defined proves that no entry inverts zero. It is nil if there are no
	// inverses, other than of constants.
	Defined *Witness[E]
	// Linear proves the rank of the linear matrix that [Higman] returns.
	Linear *ncrank.Result[E]
	// Compressed, if not 0, says that Defined and Linear are about
	// Compress(a, Compressed) instead of a. Only [RankByFullness] sets it.
	Compressed int
}

// Rank returns the rank of a over the free skew field, and whether a is full
// (Garg et al., Problems 3.13 and 3.14). For polynomial entries that is also the
// inner rank. If an entry inverts zero, the error is an [*UndefinedError].
//
// It costs one nc-rank, of the sparse matrix that [Higman] returns.
func Rank[E any](ctx context.Context, a *Matrix[E], opts *Options) (result *RankResult[E], err error) {
	defer work.Catch("freefield", &err)
	s, defined, err := prepare(ctx, a, opts)
	if err != nil {
		return nil, err
	}
	return s.prove(defined)
}

// prove returns the rank of the whole matrix, whose entries are defined.
func (s *search[E]) prove(defined *Witness[E]) (*RankResult[E], error) {
	rank, linear, err := s.rankOf(s.system())
	if err != nil {
		return nil, err
	}
	return &RankResult[E]{Rank: rank, Full: rank == min(s.matrix.rows, s.matrix.cols), Defined: defined, Linear: linear}, nil
}

// Compress returns the r×r matrix U·a·V, where U and V have a new variable in
// each place. It is full exactly if the nc-rank of a is at least r (Garg et al.,
// Lemma 4.3). r must lie between 1 and the smaller dimension of a.
//
// The new variables are u[i,j] and v[i,j], counted from 1, with the letter
// repeated if a has such names. The expanded size is about r² times that of a.
func Compress[E any](a *Matrix[E], r int) (*Matrix[E], error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	if r < 1 || r > min(a.rows, a.cols) {
		return nil, public(because(matrix.ErrShape, "a %d×%d matrix cannot be compressed to order %d", a.rows, a.cols, r))
	}
	if float64(r)*float64(r)*float64(1+a.size+2*len(a.entries)) > maxMatrixSize {
		return nil, public(fmt.Errorf("compressed to order %d, %w", r, errMatrixSize))
	}
	taken := a.Vars()
	u, v := genericMatrix("u", taken), genericMatrix("v", taken)
	var entries []entry
	for t := range r {
		// The rows of a·V are shared by a whole column of the result.
		var rows []entry
		for _, at := range a.entries {
			if term := at.formula.Mul(v(at.col, t)); len(rows) > 0 && rows[len(rows)-1].row == at.row {
				rows[len(rows)-1].formula = rows[len(rows)-1].formula.Add(term)
			} else {
				rows = append(rows, entry{at.row, t, term})
			}
		}
		for s := range r {
			for _, at := range rows {
				entries = append(entries, entry{s, t, u(s, at.row).Mul(at.formula)})
			}
		}
	}
	return assemble(a.field, r, r, entries)
}

// genericMatrix returns the entries of a matrix of variables that are not taken.
func genericMatrix(letter string, taken []string) func(i, j int) *Formula {
	stem := letter
	for slices.ContainsFunc(taken, func(name string) bool { return strings.HasPrefix(name, stem+"[") }) {
		stem += letter
	}
	return func(i, j int) *Formula { return variable(fmt.Sprintf("%s[%d,%d]", stem, i+1, j+1)) }
}

// RankByFullness finds the same rank as [Rank] by Algorithm 3 of Garg et al.: it
// tests the fullness of Compress(a, r) for r = 1, 2, …. The test is by package
// ncrank, where the paper has operator scaling, and it stops at the first r that
// fails, since all later ones do.
//
// It costs up to Rank + 1 nc-ranks, the last of a matrix about Rank times as
// large as the one that Rank needs. So prefer Rank, except to study the reduction.
func RankByFullness[E any](ctx context.Context, a *Matrix[E], opts *Options) (result *RankResult[E], err error) {
	defer work.Catch("freefield", &err)
	// An undefined entry is reported here, at its place in a.
	s, defined, err := prepare(ctx, a, opts)
	if err != nil {
		return nil, err
	}
	most := min(a.rows, a.cols)
	if most == 0 {
		return s.prove(defined)
	}
	for r := 1; ; r++ {
		compressed, err := Compress(a, r)
		if err != nil {
			return nil, err
		}
		if result, err = Rank(ctx, compressed, opts); err != nil {
			return nil, err
		}
		if !result.Full || r == most {
			result.Compressed = r
			return result, nil
		}
	}
}
