package main

import (
	"fmt"
	"io"
	"math"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/report"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/symbolic"
)

// commuting is a matrix of formulas in variables that commute.
type commuting[E any] struct {
	*matrixFacts
	matrix *symbolic.Matrix[E]
}

func readCommuting[E any](job loading, f field.Field[E]) error {
	return job.readWith(func(r io.Reader, opts *matio.Options) error {
		a, err := symbolic.Read(r, f, &symbolic.ReadOptions{
			Note: opts.Note, Fractions: opts.Fractions, BitPatterns: opts.BitPatterns, Labels: opts.Labels,
		})
		if err != nil {
			return err
		}
		m := formulaFacts(job.input, a.Vars(), func(i, j int) string { return a.At(i, j).String() })
		m.rows, m.cols = a.Dims()
		m.onlyCommuting = a.OnlyCommuting()
		*job.subject = commuting[E]{m, a}
		return nil
	})
}

func (in *input) symbolicOptions(quick bool) *symbolic.Options {
	return &symbolic.Options{Seed: in.seed, MemoryLimit: in.memory, Quick: quick}
}

const givenAssumptions = ", given the assumptions"

// ordinaryFinding returns a rank with how sure it is, and that in words.
func ordinaryFinding(rank int, method symbolic.Method, errorBound float64, assumptions []string) finding {
	upper := "proved (" + method.String() + ")"
	switch method {
	case symbolic.ByShape:
		upper = "the rank is full"
	case symbolic.Unproved:
		exponent := math.Ceil(math.Log2(errorBound))
		upper = fmt.Sprintf("not proved; random tests leave a chance of at most 2^%.0f that it is greater", exponent)
	}
	if len(assumptions) > 0 {
		upper += givenAssumptions
	}
	text := detail("at most", upper)
	for _, assumption := range assumptions {
		text += detail("assuming", assumption)
	}
	return finding{rank: rank, isOrdinary: true, errorBound: errorBound, assumptions: assumptions, text: text}
}

func findingOf[E any](r *symbolic.Result[E]) finding {
	return ordinaryFinding(r.Rank, r.Proof.Method, r.ErrorBound, r.Assumptions)
}

func (s commuting[E]) rank(quick bool) (*rankFinding, error) {
	result, err := symbolic.Rank(s.ctx, s.matrix, s.symbolicOptions(quick))
	if err != nil {
		return nil, s.named(err)
	}
	found := &rankFinding{finding: findingOf(result)}
	found.text = s.minor(result.Rows, result.Cols, len(result.Assumptions) > 0) + found.text
	found.save = func(w io.Writer) error { return symbolic.Save(w, result) }
	return found, nil
}

// minor returns the line that names an invertible submatrix.
func (in *input) minor(rows, cols []int, assumed bool) string {
	const mostRuns = 8
	if len(rows) == 0 {
		return ""
	}
	rowList, _ := report.Runs(rows, in.legend.Rows, mostRuns)
	colList, _ := report.Runs(cols, in.legend.Cols, mostRuns)
	text := fmt.Sprintf("a minor is not zero (rows %s; columns %s)", rowList, colList)
	if assumed {
		text += givenAssumptions
	}
	return detail("at least", text)
}

func (s commuting[E]) ordinaryRank() (int, error) {
	found, err := s.rank(true)
	if err != nil {
		return 0, err
	}
	return found.rank, nil
}

func (s commuting[E]) blocks() (*blocksFinding, error) {
	structure, err := symbolic.Explain(s.ctx, s.matrix, s.symbolicOptions(false))
	if err != nil {
		return nil, s.named(err)
	}
	found := &blocksFinding{finding: findingOf(structure.Result)}
	found.save = func(w io.Writer) error { return symbolic.SaveStructure(w, structure) }
	found.draw = func(w io.Writer, legend *ncrank.Legend) error {
		return symbolic.DrawBlocks(w, s.matrix, structure, legend)
	}
	found.parts[0], found.parts[1], found.parts[2] = structure.Parts()
	found.addBlocks(structure.Blocks)
	found.minimal = &minimalKeys{fromOne(structure.MinimalRows), fromOne(structure.MinimalCols)}
	found.listsErrorBound = structure.ErrorBound
	text, whole, err := symbolic.ExplainBlocks(structure, (*ncrank.Legend)(&s.legend))
	found.text, found.whole = found.text+text, whole
	return found, err
}

// addBlocks takes the orders and the fine blocks from a triangular form.
func (found *blocksFinding) addBlocks(blocks []symbolic.Block) {
	found.fine = []ncrank.Block{}
	for _, b := range blocks {
		found.rowOrder, found.colOrder = append(found.rowOrder, b.Rows...), append(found.colOrder, b.Cols...)
		if b.Kind == symbolic.WellDetermined {
			found.fine = append(found.fine, ncrank.Block{Height: b.Rank, Width: b.Rank, Rows: b.Rows, Cols: b.Cols})
		}
	}
}

func (s commuting[E]) verify(c *certificate) (*answer, error) {
	if c.Name != ordinaryFormat && c.Name != structureFormat {
		return nil, errNotOrdinary
	}
	if c.Name == structureFormat {
		structure, err := symbolic.LoadStructure(c.reader(), s.matrix.Field())
		if err == nil {
			err = symbolic.VerifyStructureContext(s.ctx, s.matrix, structure, s.symbolicOptions(false))
		}
		if err != nil {
			return nil, err
		}
		found := findingOf(structure.Result)
		return &answer{headline: s.headline(found.rank) + ", and its blocks", text: found.text}, nil
	}
	result, err := symbolic.Load(c.reader(), s.matrix.Field())
	if err != nil {
		return nil, err
	}
	verdict := &answer{headline: s.headline(result.Rank), text: findingOf(result).text}
	return verdict, symbolic.VerifyContext(s.ctx, s.matrix, result, s.symbolicOptions(false))
}
