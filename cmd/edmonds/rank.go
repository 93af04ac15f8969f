package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

func init() {
	register(&command{
		name:     "rank",
		flags:    "[-field F] [-entries E] [-memory GIB] [-json] [-cert OUT]",
		operands: []string{"FILE"},
		summary:  "compute the noncommutative rank of a matrix",
		help: `
Rank computes the noncommutative rank (nc-rank) of a matrix: its rank when the
variables do not commute. For a matrix of numbers that is the usual rank.

` + fileHelp + `
` + nonlinearHelp + `

The exit status is 0 if there is an answer, whatever the rank, and 2 if not.

Examples:
  echo '[0 x y; -x 0 1; -y -1 0]' | edmonds rank -
  edmonds rank -field 2^8 -json matrix.txt
  edmonds rank -entries generic -cert proof.json jacobian.mtx`,
		setup: setupRank,
	})
}

type rankJob struct {
	*input
	json        bool
	certificate string
}

func setupRank(flags *flag.FlagSet) action {
	var job rankJob
	reading := addMatrixFlags(flags)
	flags.BoolVar(&job.json, "json", false, "print one JSON object; the answer has the key \"rank\"")
	flags.StringVar(&job.certificate, "cert", "", "save the certificate, for verify, in the file `OUT`;\nwith -, print it instead of the answer")
	return func(ctx context.Context, c *console, operands []string) (err error) {
		if job.json && job.certificate == "-" {
			return errors.New("-json and -cert - cannot both write to standard output")
		}
		if job.input, err = reading.open(ctx, c, operands[0]); err != nil {
			return err
		}
		defer job.close()
		if job.certificate != "" && job.certificate != "-" {
			if err := job.checkOutput(job.certificate); err != nil {
				return err
			}
		}
		return overInput(job.input, job, rank, rank, rank)
	}
}

func rank[E any](job rankJob, f field.Field[E]) error {
	a, err := readSpace(job.input, f)
	if errors.Is(err, matio.ErrNonlinear) {
		return rankFormulas(job, f)
	} else if err != nil {
		return err
	}
	job.progress.show("computing")
	res, err := ncrank.Compute(job.ctx, a, &ncrank.Options{MemoryLimit: job.memory, Progress: job.showBounds})
	if err != nil {
		return err
	}
	rows, cols := a.Dims()
	answer := rankAnswer{
		Rank: res.Rank, Rows: rows, Cols: cols, Variables: a.Vars(), Field: job.field.String(), Entries: job.entries.String(),
		BlowUp: res.Witness.Size, Shrunk: res.Shrunk.Dim(), Image: res.Image.Dim(), Commutative: &res.CommutativeRank,
	}
	return job.finish(func(w io.Writer) error { return ncrank.Save(w, res) }, answer, answer.text(describe(job.input, a)))
}

// finish saves the certificate and prints the answer, as the flags ask.
func (job rankJob) finish(save func(io.Writer) error, answer rankAnswer, text string) error {
	if job.certificate == "-" {
		job.progress.stop()
		return save(job.stdout)
	}
	if job.certificate != "" {
		job.progress.show("writing " + job.certificate)
		if err := writeFile(job.ctx, job.certificate, save); err != nil {
			return err
		}
	}
	job.progress.stop()
	if job.json {
		return printJSON(job.stdout, answer)
	}
	_, err := io.WriteString(job.stdout, text)
	return err
}

// showBounds is the progress callback for ncrank.
func (in *input) showBounds(p ncrank.Progress) {
	in.progress.show(fmt.Sprintf("%s: blow-up %d, rank from %d to %d", p.Stage, p.BlowUp, p.Lower, p.Upper))
}

// rankAnswer is what -json prints.
type rankAnswer struct {
	Rank        int    `json:"rank"`
	Rows        int    `json:"rows"`
	Cols        int    `json:"cols"`
	Variables   int    `json:"variables"`
	Field       string `json:"field"`
	Entries     string `json:"entries"`
	BlowUp      int    `json:"blow_up"`
	Shrunk      int    `json:"shrunk_dim"`
	Image       int    `json:"image_dim"`
	Commutative *int   `json:"commutative_rank_at_least,omitempty"` // for linear entries
	Extra       *int   `json:"extra_rows,omitempty"`                // for nonlinear ones
}

// text is the answer for people: the rank, what was read, and why.
func (r rankAnswer) text(description string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "nc-rank %d\n  matrix:    %s\n", r.Rank, description)
	switch {
	case r.Variables == 0 || r.Rank == 0:
	case r.BlowUp <= 1:
		b.WriteString("  at least:  scalars for the variables reach this rank\n")
	default:
		fmt.Fprintf(&b, "  at least:  %d×%[1]d matrices for the variables show it; the scalars tried gave rank %d\n", r.BlowUp, *r.Commutative)
	}
	if r.Rank == min(r.Rows, r.Cols) {
		b.WriteString("  at most:   the rank is full\n")
	} else {
		fmt.Fprintf(&b, "  at most:   the matrix maps a subspace of dimension %d into one of dimension %d\n", r.Shrunk, r.Image)
	}
	return b.String()
}

// describe says what was read, so that a person can spot a misreading.
func describe[E any](in *input, a *matrix.Space[E]) string {
	rows, cols := a.Dims()
	return summary(in, rows, cols, a.Vars(), a.Name)
}

func summary(in *input, rows, cols, vars int, name func(int) string) string {
	text := fmt.Sprintf("%d×%d over %s, %s", rows, cols, in.field, plural(vars, "variable"))
	const mostNames = 8
	if in.entries != matio.Constant {
		return fmt.Sprintf("%s (the %s reading)", text, in.entries)
	}
	var names []string
	for v := range min(vars, mostNames) {
		names = append(names, name(v))
	}
	if vars > mostNames {
		names = append(names, "…")
	}
	if len(names) > 0 {
		text += " (" + strings.Join(names, ", ") + ")"
	}
	return text
}
