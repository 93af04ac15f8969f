package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank/freefield"
)

// nonlinear is a matrix of formulas in variables that do not commute.
type nonlinear[E any] struct {
	*matrixFacts
	matrix *freefield.Matrix[E]
}

func readNonlinear[E any](job loading, f field.Field[E]) error {
	return job.readWith(func(r io.Reader, opts *matio.Options) error {
		a, err := freefield.ReadMatrix(r, f, &freefield.ReadOptions{
			Note: opts.Note, Fractions: opts.Fractions, BitPatterns: opts.BitPatterns, Labels: opts.Labels,
		})
		if err != nil {
			return err
		}
		m := formulaFacts(job.input, a.Vars(), func(i, j int) string { return a.At(i, j).String() })
		m.rows, m.cols = a.Dims()
		m.nonlinear = true
		*job.subject = nonlinear[E]{m, a}
		return nil
	})
}

func formulaFacts(in *input, names []string, entry func(i, j int) string) *matrixFacts {
	slices.Sort(names)
	return &matrixFacts{input: in, vars: len(names), name: func(v int) string { return names[v] }, entry: entry}
}

func (in *input) freefieldOptions() *freefield.Options {
	return &freefield.Options{Seed: in.seed, MemoryLimit: in.memory}
}

func (s nonlinear[E]) rank(bool) (*rankFinding, error) {
	result, err := freefield.Rank(s.ctx, s.matrix, s.freefieldOptions())
	if err != nil {
		return nil, s.named(err)
	}
	made, extra := result.Linear, result.Linear.Rank-result.Rank
	why := fmt.Sprintf("made linear, it is %d×%d and has nc-rank %d + %d",
		s.rows+extra, s.cols+extra, result.Rank, extra)
	return &rankFinding{
		finding: finding{
			rank: result.Rank, text: detail("because", why),
			save: func(w io.Writer) error { return freefield.Save(w, result) },
		},
		keys: &noncommutativeKeys{
			BlowUp: made.Witness.Size, Shrunk: made.Shrunk.Dim(), Image: made.Image.Dim(), Extra: &extra,
		},
	}, nil
}

func (s nonlinear[E]) ordinaryRank() (int, error) { return s.ordinaryRankOfText() }

func (s nonlinear[E]) blocks() (*blocksFinding, error) {
	return nil, s.named(errors.New("an entry is not linear; blocks takes such entries only with -commute"))
}

func (s nonlinear[E]) verify(c *certificate) (*answer, error) {
	if c.Name == linearFormat || c.Name == blocksFormat {
		return nil, errOnlyOneLinear
	}
	result, err := freefield.Load(c.reader(), s.matrix.Field())
	if err != nil {
		return nil, err
	}
	verdict := &answer{headline: s.headline(result.Rank)}
	return verdict, freefield.VerifyRankContext(s.ctx, s.matrix, result, s.freefieldOptions())
}
