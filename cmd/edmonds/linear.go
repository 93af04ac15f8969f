package main

import (
	"fmt"
	"io"

	"github.com/edmonds/edmonds/degdet/matching"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/ncrank/freefield"
	"github.com/edmonds/edmonds/symbolic"
)

// linear is a matrix whose entries are linear in the variables.
type linear[E any] struct {
	*matrixFacts
	space *matrix.Space[E]
}

func readLinear[E any](job loading, f field.Field[E]) error {
	return job.readWith(func(r io.Reader, opts *matio.Options) error {
		a, err := matio.Read(r, f, opts)
		if err != nil {
			return err
		}
		s := linear[E]{&matrixFacts{input: job.input, vars: a.Vars(), name: a.Name}, a}
		s.rows, s.cols = a.Dims()
		s.entry = func(i, j int) string {
			formulas, _ := freefield.FromSpace(a) // only a large matrix can fail
			return formulas.At(i, j).String()
		}
		*job.subject = s
		return nil
	})
}

func (in *input) ncrankOptions() *ncrank.Options {
	return &ncrank.Options{Seed: in.seed, MemoryLimit: in.memory, Progress: func(p ncrank.Progress) {
		in.progress.show(fmt.Sprintf("%s: blow-up %d, rank from %d to %d", p.Stage, p.BlowUp, p.Lower, p.Upper))
	}}
}

// commuting returns the same matrix with variables that commute.
func (s linear[E]) commuting() (subject, error) {
	a, err := symbolic.FromSpace(s.space)
	return commuting[E]{s.matrixFacts, a}, err
}

// smallMatrix is the size up to which the smallest shrunk subspace costs next to
// nothing. It is the most telling one, and it does not depend on the seed.
const smallMatrix = 100

func (s linear[E]) rank(quick bool) (*rankFinding, error) {
	opts, compute := s.ncrankOptions(), ncrank.Rank[E]
	if opts.Quick = quick; max(s.rows, s.cols) <= smallMatrix {
		compute = ncrank.Compute[E]
	}
	result, err := compute(s.ctx, s.space, opts)
	if err != nil {
		return nil, err
	}
	if s.commute && result.CommutativeRank < result.Rank {
		other, err := s.commuting()
		if err != nil {
			return nil, err
		}
		return other.rank(quick)
	}
	why := ncrank.Explain(s.space, result)
	return &rankFinding{
		finding: finding{
			rank: result.Rank, isOrdinary: result.CommutativeRank == result.Rank, errorBound: result.ErrorBound,
			text: detail("at least", why.AtLeast) + detail("at most", why.AtMost),
			save: func(w io.Writer) error { return ncrank.Save(w, result) },
		},
		keys: &noncommutativeKeys{
			BlowUp: result.Witness.Size, Shrunk: why.Shrunk, Image: why.Image, Commutative: &result.CommutativeRank,
		},
	}, nil
}

func (s linear[E]) ordinaryRank() (int, error) {
	if s.entries == matio.Skew { // Tutte's theorem spares the elimination
		var edges [][2]int
		for term := range s.space.Terms() {
			if term.Row < term.Col {
				edges = append(edges, [2]int{term.Row, term.Col})
			}
		}
		m, err := matching.Maximum(s.ctx, s.rows, edges, &matching.Options{MemoryLimit: s.memory})
		if err != nil {
			return 0, err
		}
		return 2 * m.Size, nil
	}
	other, err := s.commuting()
	if err != nil {
		return 0, err
	}
	return other.ordinaryRank()
}

func (s linear[E]) blocks() (*blocksFinding, error) {
	if s.commute {
		other, err := s.commuting()
		if err != nil {
			return nil, err
		}
		return other.blocks()
	}
	form, err := ncrank.Blocks(s.ctx, s.space, s.ncrankOptions())
	if err != nil {
		return nil, err
	}
	found := &blocksFinding{
		finding: finding{
			rank: form.Rank, isOrdinary: form.Witness.Size <= 1,
			save: func(w io.Writer) error { return ncrank.SaveBlocks(w, form) },
		},
		parts: [3]ncrank.Block{form.Underdetermined, form.Regular, form.Overdetermined},
		fine:  form.Fine, rowOrder: form.RowOrder, colOrder: form.ColOrder,
		draw: func(w io.Writer, legend *ncrank.Legend) error {
			return ncrank.DrawBlocks(s.ctx, w, s.space, form, legend, s.ncrankOptions())
		},
	}
	found.text, found.whole, err = ncrank.ExplainBlocks(form, (*ncrank.Legend)(&s.legend))
	return found, err
}

func (s linear[E]) verify(c *certificate) (*answer, error) {
	switch c.Name {
	case ordinaryFormat, structureFormat:
		other, err := s.commuting()
		if err != nil {
			return nil, err
		}
		return other.verify(c)
	case blocksFormat:
		if s.commute {
			return nil, errNotOrdinary
		}
		form, err := ncrank.LoadBlocks(c.reader(), s.space.Field())
		if err != nil {
			return nil, err
		}
		verdict := &answer{headline: s.headline(form.Rank) + ", and its blocks"}
		return verdict, ncrank.VerifyBlocksContext(s.ctx, s.space, form, s.ncrankOptions())
	case nonlinearFormat:
		return nil, errOnlyOneLinear
	}
	result, err := ncrank.Load(c.reader(), s.space.Field())
	if err != nil {
		return nil, err
	}
	if s.commute && result.CommutativeRank != result.Rank {
		return nil, errNotOrdinary
	}
	return &answer{headline: s.headline(result.Rank)}, ncrank.VerifyContext(s.ctx, s.space, result, s.ncrankOptions())
}
