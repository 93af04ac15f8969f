package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/edmonds/edmonds/internal/report"
	"github.com/edmonds/edmonds/symbolic"
)

// commuteHelp is for the commands that answer either question.
const commuteHelp = `If the variables are unknown numbers, as parameters are, give -commute. Entries
may then be any formulas, such as x*y/z or cos(t). Without it the variables are
unknown matrices, and the second line says so if that makes the rank greater.`

const commuteUsage = "the variables are numbers, and so commute: the ordinary rank"

// finding is a rank, with what rank and blocks both say of it.
type finding struct {
	rank        int
	isOrdinary  bool // it is known to be the ordinary rank too
	errorBound  float64
	assumptions []string
	text        string // the lines that follow the description of the matrix
	save        func(io.Writer) error
}

// certaintyKeys end the JSON of rank and blocks.
type certaintyKeys struct {
	Commute     bool     `json:"commute"`
	Ordinary    *int     `json:"ordinary_rank"` // null if there is none, or it could not be found
	Proved      bool     `json:"proved"`
	ErrorBound  float64  `json:"error_bound,omitempty"`
	Assumptions []string `json:"assumptions,omitempty"`
}

// headline names the rank that was asked for.
func (in *input) headline(rank int) string {
	if in.commute {
		return fmt.Sprint("rank ", rank)
	}
	return fmt.Sprint("nc-rank ", rank)
}

// conclude returns the answer, without its JSON, and the keys that say how sure it is.
func conclude(s subject, found finding) (*answer, certaintyKeys, error) {
	m := s.facts()
	ordinary, warning, err := compareOrdinary(s, found)
	a := &answer{headline: m.headline(found.rank), save: found.save}
	a.text = detail("but", warning) + detail("matrix", m.description()) + found.text
	return a, certaintyKeys{
		Commute: m.commute, Ordinary: ordinary, Proved: found.errorBound == 0 && len(found.assumptions) == 0,
		ErrorBound: found.errorBound, Assumptions: found.assumptions,
	}, err
}

// compareOrdinary returns the rank that -commute would give, and a warning if it
// is another. Not finding it costs the user only that, so it is no error.
func compareOrdinary(s subject, found finding) (rank *int, warning string, err error) {
	m := s.facts()
	constant := m.constantName()
	if m.commute || found.isOrdinary && constant == "" {
		return &found.rank, "", nil
	}
	m.progress.show("comparing with the ordinary rank")
	compute, condition := s.ordinaryRank, "if the variables commute"
	if constant != "" {
		compute = m.ordinaryRankOfText
		condition += " and " + report.Name(constant) + " is the constant"
	}
	switch ordinary, err := compute(); {
	case m.ctx.Err() != nil:
		return nil, "", m.ctx.Err()
	case errors.Is(err, symbolic.ErrUndefined):
		return nil, "there is no ordinary rank (-commute): " + condition + ", an entry divides by zero", nil
	case err != nil:
		return nil, fmt.Sprintf("the ordinary rank (-commute) may be less, and was not found: %v", err), nil
	case ordinary != found.rank:
		return &ordinary, fmt.Sprintf("the ordinary rank is %d, %s; for that, use -commute", ordinary, condition), nil
	}
	return &found.rank, "", nil
}
