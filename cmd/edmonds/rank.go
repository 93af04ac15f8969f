package main

import (
	"context"
	"flag"
)

func init() {
	register(&command{
		name:     "rank",
		flags:    "[-commute] [-quick] [-field F] [-entries E] [-json] [-cert OUT]",
		operands: []string{"FILE"},
		summary:  "compute the ordinary or the noncommutative rank of a matrix",
		help: `
Rank computes the noncommutative rank (nc-rank) of a matrix: its rank when the
variables do not commute. Entries may be nonlinear, as x*y, x^2 and 1/x are. For
a matrix of numbers it is the usual rank.

` + commuteHelp + `

` + fileHelp + `

The exit status is 0 if there is an answer, whatever the rank, and 2 if not.

Examples:
  echo '[0 x y; -x 0 1; -y -1 0]' | edmonds rank -
  echo '[[cos(t), sin(t)], [sin(2*t), 1 - cos(2*t)]]' | edmonds rank -commute -
  edmonds rank -field 2^8 -bitpatterns -json code.txt
  edmonds rank -entries generic -cert proof.json jacobian.mtx`,
		setup: setupRank,
	})
}

// rankFinding is what a subject knows of its rank.
type rankFinding struct {
	finding
	keys *noncommutativeKeys // nil unless the proof is that of an nc-rank
}

// rankAnswer is what -json prints.
type rankAnswer struct {
	Rank      int    `json:"rank"`
	Rows      int    `json:"rows"`
	Cols      int    `json:"cols"`
	Variables int    `json:"variables"`
	Field     string `json:"field"`
	Entries   string `json:"entries"`
	*noncommutativeKeys
	certaintyKeys
}

// noncommutativeKeys describe the proof of an nc-rank.
type noncommutativeKeys struct {
	BlowUp      int  `json:"blow_up"`
	Shrunk      int  `json:"shrunk_dim"`
	Image       int  `json:"image_dim"`
	Commutative *int `json:"commutative_rank_at_least,omitempty"` // for linear entries
	Extra       *int `json:"extra_rows,omitempty"`                // for nonlinear ones
}

func setupRank(flags *flag.FlagSet) action {
	var outputs outputFlags
	reading := addRankFlags(flags, commuteUsage)
	quick := flags.Bool("quick", false, "prove that the rank is no smaller, but where it saves time\n"+
		"only test that it is no greater, with an error below 2^-64")
	flags.BoolVar(&outputs.json, "json", false, "print one JSON object; the answer has the key \"rank\"")
	outputs.addCertificateFlag(flags)
	return reading.answering(&outputs, func(s subject) (*answer, error) { return rank(s, *quick) })
}

// answering returns the action that reads FILE, solves it and delivers the answer.
func (m *matrixFlags) answering(outputs *outputFlags, solve func(subject) (*answer, error)) action {
	return func(ctx context.Context, c *console, operands []string) error {
		in, err := m.open(ctx, c, operands[0])
		if err != nil {
			return err
		}
		defer in.close()
		if err := outputs.check(in); err != nil {
			return err
		}
		s, err := in.load()
		if err != nil {
			return err
		}
		a, err := solve(s)
		if err != nil {
			return err
		}
		return outputs.deliver(in, a)
	}
}

func rank(s subject, quick bool) (*answer, error) {
	found, err := s.rank(quick)
	if err != nil {
		return nil, err
	}
	m := s.facts()
	a, certainty, err := conclude(s, found.finding)
	keys := rankAnswer{
		Rank: found.rank, Rows: m.rows, Cols: m.cols, Variables: m.vars,
		Field: m.field.String(), Entries: m.entries.String(), certaintyKeys: certainty,
	}
	if !m.commute {
		keys.noncommutativeKeys = found.keys
	}
	a.json = keys
	return a, err
}
