package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/internal/report"
)

// systemFacts is what is known of a system whatever its field.
type systemFacts struct {
	*systemFiles
	rows, cols, degree int
	parameters         []string
}

func (s systemFacts) description() string {
	text := summary(s.input, s.rows, s.cols, len(s.parameters), func(k int) string { return s.parameters[k] })
	return fmt.Sprintf("%s, degree %d in %s", strings.Replace(text, " variable", " parameter", 1), s.degree, s.variable)
}

// indexAnswer is what -json prints. Its equations and unknowns count from 1.
type indexAnswer struct {
	Index      *int      `json:"index"`   // null unless it is a regular pencil
	Degrees    []int     `json:"degrees"` // for the sizes from 1 to the rank
	Rank       int       `json:"rank"`
	Regular    bool      `json:"regular"`
	Freedom    *int      `json:"degrees_of_freedom"` // null unless it is regular
	Kronecker  *formKeys `json:"kronecker"`          // null unless it is a pencil
	Pattern    estimate  `json:"pattern"`
	Rows       int       `json:"rows"`
	Cols       int       `json:"cols"`
	Parameters int       `json:"parameters"`
	Field      string    `json:"field"`
	Entries    string    `json:"entries"`
	Proved     bool      `json:"proved"`
	Upper      []int     `json:"degrees_at_most"`
	ErrorBound float64   `json:"error_bound,omitempty"`
	Reduction  *[]change `json:"reduction,omitempty"`
}

// formKeys describe the Kronecker form of a pencil.
type formKeys struct {
	Finite   int   `json:"finite_eigenvalues"`
	Infinite []int `json:"infinite_blocks"`
	Left     []int `json:"left_indices"`
	Right    []int `json:"right_indices"`
}

// estimate is what structural analysis would say.
type estimate struct {
	Index         *int           `json:"index"`
	Degrees       []int          `json:"degrees"`
	Cancellations []cancellation `json:"cancellations"`
}

type cancellation struct {
	Equations []int `json:"equations"`
	Unknowns  []int `json:"unknowns"`
}

// change is a new equation, which takes the place of the old one with its number.
type change struct {
	Equation    int       `json:"equation"`
	Combination []summand `json:"combination"` // of the old equations
	Entries     []summand `json:"entries"`     // by unknown
}

type summand struct {
	Of    int    `json:"of"`
	Times string `json:"times"`
}

// plus returns a list, never nil, with a number added to each item.
func plus(values []int, amount int) []int {
	sums := make([]int, len(values))
	for k, value := range values {
		sums[k] = value + amount
	}
	return sums
}

func orNull(value int) *int {
	if value == pencil.None {
		return nil
	}
	return &value
}

func indexKeys[E any](s systemFacts, r *pencil.Result[E]) *indexAnswer {
	keys := &indexAnswer{
		Index: orNull(r.Index), Degrees: plus(r.Degrees, 0), Rank: len(r.Degrees), Regular: r.Regular,
		Pattern: estimate{orNull(r.Pattern.Index), plus(r.Pattern.Degrees, 0), []cancellation{}},
		Rows:    s.rows, Cols: s.cols, Parameters: len(s.parameters),
		Field: s.field.String(), Entries: s.entries.String(),
		Proved: r.Exact, Upper: plus(r.Upper, 0), ErrorBound: r.ErrorBound,
	}
	if r.Regular {
		keys.Freedom = orNull(r.Freedom)
	}
	if s.degree <= 1 {
		keys.Kronecker = &formKeys{r.Freedom, plus(r.Infinite, 0), plus(r.Left, 0), plus(r.Right, 0)}
	}
	for _, c := range r.Pattern.Cancellations {
		found := cancellation{plus(c.Equations, 1), plus(c.Unknowns, 1)}
		keys.Pattern.Cancellations = append(keys.Pattern.Cancellations, found)
	}
	return keys
}

// formulas is a pencil.Matrix over any field.
type formulas interface {
	At(i, j int) string
	Support(i int) []int
}

func changesOf(changed []int, transform, reduced formulas) []change {
	row := func(m formulas, i int) (sum []summand) {
		for _, j := range m.Support(i) {
			sum = append(sum, summand{j + 1, m.At(i, j)})
		}
		return sum
	}
	changes := []change{}
	for _, i := range changed {
		changes = append(changes, change{i + 1, row(transform, i), row(reduced, i)})
	}
	return changes
}

func freedomText(count int) string { return plural(count, "degree") + " of freedom" }

func (a *indexAnswer) headline() string {
	switch {
	case a.Index != nil:
		return fmt.Sprintf("index %d, with %s", *a.Index, freedomText(*a.Freedom))
	case a.Regular:
		return fmt.Sprintf("regular, with %s; only a pencil, of degree 1, has an index", freedomText(*a.Freedom))
	}
	return fmt.Sprintf("singular, of rank %d, so there is no index", a.Rank)
}

// labelled returns a detail that is a list with a remark, or nothing for an empty list.
func labelled(label string, values []int, remark string) string {
	if len(values) == 0 {
		return ""
	}
	return detail(label, describe.Numbers(values)+" ("+remark+")")
}

// mostListed bounds the cancellations and the new equations in a text.
const mostListed = 12

// explain returns the lines below the description of the matrix.
func (s systemFacts) explain(a *indexAnswer) string {
	text := labelled("degrees", a.Degrees, "the greatest, of a minor of each size")
	if form := a.Kronecker; form != nil {
		text += labelled("infinite", form.Infinite, "the sizes of the blocks at infinity")
		text += labelled("left", form.Left, "minimal indices, one for each redundant equation")
		text += labelled("right", form.Right, "minimal indices, one for each free function")
		if !a.Regular {
			text += detail("finite", plural(form.Finite, "eigenvalue"))
		}
	}
	text += detail("pattern", a.patternText())
	for k, c := range a.Pattern.Cancellations {
		if k == mostListed {
			text += detail("cancel", fmt.Sprintf("and %d more; -json lists all", len(a.Pattern.Cancellations)-k))
			break
		}
		equations, _ := report.Runs(plus(c.Equations, -1), s.legend.Rows, mostListed)
		unknowns, _ := report.Runs(plus(c.Unknowns, -1), s.legend.Cols, mostListed)
		text += detail("cancel", fmt.Sprintf("equations %s, in the unknowns %s", equations, unknowns))
	}
	return text + detail("proof", a.proofText())
}

func (a *indexAnswer) patternText() string {
	switch guess := a.Pattern; {
	case slices.Equal(guess.Degrees, a.Degrees):
		return "structural analysis agrees"
	case guess.Index != nil:
		freedom := freedomText(guess.Degrees[a.Rows-1])
		if a.Index != nil && *a.Index == *guess.Index && *a.Freedom == guess.Degrees[a.Rows-1] {
			return "structural analysis agrees on these, but gives the degrees " + describe.Numbers(guess.Degrees)
		}
		return fmt.Sprintf("structural analysis would say index %d, with %s", *guess.Index, freedom)
	default:
		return "structural analysis would give the degrees " + describe.Numbers(guess.Degrees)
	}
}

func (a *indexAnswer) proofText() string {
	chance := fmt.Sprintf("the chance of error is at most %.1g", a.ErrorBound)
	switch {
	case a.Proved:
		return "all of this is proved"
	case slices.Equal(a.Upper, a.Degrees):
		return "the degrees are proved, and the minimal indices are not; " + chance
	}
	return "the degrees are proved to be at least these, and at most " + describe.Numbers(a.Upper) + "; " + chance
}

func (s systemFacts) reducedForm() string {
	if s.degree > 1 {
		return "whose highest derivatives are independent"
	}
	return "of index at most 1"
}

// explainReduction writes each new equation, first from the old ones and then in the unknowns.
func (s systemFacts) explainReduction(changes []change) string {
	if len(changes) == 0 {
		return detail("reduced", "it is already a system "+s.reducedForm())
	}
	name := func(labels []string, stem string, number int) string {
		if number <= len(labels) {
			return report.Name(labels[number-1])
		}
		return fmt.Sprintf("%s[%d]", stem, number)
	}
	const mostWidth = 400
	sum := func(summands []summand, labels []string, stem string) string {
		var parts []string
		for _, x := range summands {
			parts = append(parts, strings.TrimPrefix("("+x.Times+")*"+name(labels, stem, x.Of), "(1)*"))
		}
		return report.Shorten(strings.Join(parts, " + "), mostWidth)
	}
	text := detail("reduced", fmt.Sprintf("replace %s, for an equivalent system %s",
		plural(len(changes), "equation"), s.reducedForm()))
	for k, c := range changes {
		if k == mostListed {
			return text + detail("replace", fmt.Sprintf("and %d more; -json lists all", len(changes)-k))
		}
		text += detail("replace", name(s.legend.Rows, "eq", c.Equation)+" by "+sum(c.Combination, s.legend.Rows, "eq"))
		text += detail("which is", sum(c.Entries, s.legend.Cols, "x"))
	}
	return text
}
