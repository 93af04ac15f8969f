package completion

import (
	"fmt"

	"github.com/edmonds/edmonds/internal/describe"
)

// String gives the optimum or its bounds, and says how sure they are.
func (r *Result[E]) String() string {
	if r == nil {
		return describe.Nil
	}
	text, side := r.subject(), "lower"
	if r.Maximum {
		side = "upper"
	}
	if r.Exact {
		text += fmt.Sprintf(" %d", r.Rank)
	} else {
		text += fmt.Sprintf(" from %d to %d", r.Lower, r.Upper)
	}
	if !r.Exact && r.ErrorBound < 1 {
		text += fmt.Sprintf(", and %d except with chance %.2g", r.Rank, r.ErrorBound)
	}
	if r.Certified {
		return text + "; both bounds have certificates"
	}
	return fmt.Sprintf("%s; the %s bound rests on the solver", text, side)
}

// subject names what the bounds are on.
func (r *Result[E]) subject() string {
	text := "least rank"
	if r.Maximum {
		text = "greatest rank"
	}
	if r.Closure {
		text += " over the closure"
	}
	return text
}

// String gives the question, the answer, and the bounds behind it.
func (d *Decision[E]) String() string {
	if d == nil || d.Result == nil {
		return describe.Nil
	}
	relation := "at most"
	if d.Result.Maximum {
		relation = "at least"
	}
	text := fmt.Sprintf("is the %s %s %d? %v", d.Result.subject(), relation, d.Threshold, d.Answer)
	if d.Second != nil {
		return text + ": two points have different determinants"
	}
	return fmt.Sprintf("%s: %v", text, d.Result)
}

// String gives the rank and the number of letters.
func (s *Series[E]) String() string {
	if s == nil {
		return describe.Nil
	}
	return fmt.Sprintf("rational series of least rank %d in %s", s.Rank, describe.Count(len(s.Letters), "letter"))
}
