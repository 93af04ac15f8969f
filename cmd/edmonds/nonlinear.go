package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/ncrank/freefield"
)

// nonlinearHelp is for the commands that fall back on this file.
const nonlinearHelp = `Entries in text may be nonlinear, as x*y, x^2 and (1 + x)^-1 are.`

// readFormulas reads the matrix again, after readSpace has met a nonlinear entry.
func readFormulas[E any](in *input, f field.Field[E]) (*freefield.Matrix[E], error) {
	r, err := in.fromStart()
	if err != nil {
		return nil, in.named(err)
	}
	var notes []string
	a, err := freefield.ReadMatrix(r, f, &freefield.ReadOptions{Note: func(text string) { notes = append(notes, text) }})
	if err != nil {
		return nil, in.named(err)
	}
	in.note(notes...)
	in.recorded = nil
	return a, nil
}

func describeFormulas[E any](in *input, a *freefield.Matrix[E]) string {
	rows, cols := a.Dims()
	names := a.Vars()
	slices.Sort(names)
	return summary(in, rows, cols, len(names), func(v int) string { return names[v] }) + ", not linear"
}

func rankFormulas[E any](job rankJob, f field.Field[E]) error {
	a, err := readFormulas(job.input, f)
	if err != nil {
		return err
	}
	job.progress.show("computing")
	res, err := freefield.Rank(job.ctx, a, &freefield.Options{MemoryLimit: job.memory})
	if err != nil {
		return job.named(err)
	}
	rows, cols := a.Dims()
	linear, extra := res.Linear, res.Linear.Rank-res.Rank
	answer := rankAnswer{
		Rank: res.Rank, Rows: rows, Cols: cols, Variables: len(a.Vars()), Field: job.field.String(), Entries: job.entries.String(),
		BlowUp: linear.Witness.Size, Shrunk: linear.Shrunk.Dim(), Image: linear.Image.Dim(), Extra: &extra,
	}
	text := fmt.Sprintf("nc-rank %d\n  matrix:    %s\n  because:   made linear, it is %d×%d and has nc-rank %d + %d\n",
		res.Rank, describeFormulas(job.input, a), rows+extra, cols+extra, res.Rank, extra)
	return job.finish(func(w io.Writer) error { return freefield.Save(w, res) }, answer, text)
}

func verifyFormulas[E any](job verifyJob, f field.Field[E]) error {
	a, err := readFormulas(job.input, f)
	if err != nil {
		return err
	}
	rows, cols := a.Dims()
	res, err := loadCertificate(job, f, freefield.Load, "edmonds.ncrank", claimedShape{rows, cols})
	if err == nil {
		job.progress.show("verifying")
		err = freefield.VerifyRankContext(job.ctx, a, res, &freefield.Options{MemoryLimit: job.memory})
	}
	if err != nil {
		return job.refuse(err, describeFormulas(job.input, a))
	}
	return job.accept(res.Rank, describeFormulas(job.input, a))
}
