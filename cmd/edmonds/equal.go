package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank/freefield"
)

func init() {
	register(&command{
		name:          "equal",
		flags:         "[-field F] [-seed N]",
		operands:      []string{"LEFT", "RIGHT"},
		minusOperands: true,
		summary:       "decide whether two formulas in matrices are equal",
		help: `
Equal decides whether two formulas agree on all square matrices, of every size,
at which both are defined. If they do, it checks a proof. If not, it prints
small matrices at which they differ.

A formula has + - *, integer powers, inverses (x^-1 or inv(x)) and exact
constants. Write 1 for the identity. 1/x is x^-1, but x/y is refused, and xy is
one name. Put each side in quotes; it may begin with a minus.

The exit status is 0 if the sides are equal, 1 if they differ, and 2 for bad
input, such as a formula that inverts zero.

Examples:
  edmonds equal '(x + x*y^-1*x)^-1' 'x^-1 - (x + y)^-1'
  edmonds equal '(x*y)^-1' 'x^-1*y^-1'
  edmonds equal -field 2 '-x' 'x'`,
		setup: setupEqual,
	})
}

var sideNames = [2]string{"LEFT", "RIGHT"}

type equalJob struct {
	*console
	ctx      context.Context
	field    *fieldFlag
	seed     uint64
	sides    [2]*freefield.Formula
	names    []string // of the variables, sorted
	progress *progress
}

func setupEqual(flags *flag.FlagSet) action {
	var seed uint64
	choice := addFieldFlag(flags)
	addSeedFlag(flags, &seed)
	return func(ctx context.Context, c *console, operands []string) (err error) {
		job := equalJob{console: c, ctx: ctx, field: choice, seed: seed}
		for i, text := range operands {
			if job.sides[i], err = parseSide(choice, text); err != nil {
				return sideError(sideNames[i], err)
			}
			job.names = append(job.names, job.sides[i].Vars()...)
		}
		slices.Sort(job.names)
		job.names = slices.Compact(job.names)
		if err := job.checkNames(); err != nil {
			return err
		}
		job.progress = startProgress(c)
		defer job.progress.stop()
		return overField(choice, job, equal, equal, equal)
	}
}

// parseSide is freefield.Parse, but also takes 1/(x + 1), as an entry of a matrix may be.
func parseSide(choice *fieldFlag, text string) (*freefield.Formula, error) {
	side, err := freefield.Parse(text)
	if errors.Is(err, freefield.ErrAmbiguous) && !strings.ContainsAny(text, "[]{},;#%&\\\n") { // nothing of a layout
		entry := &loneEntry{text: "[[" + text + "]]"}
		if overField(choice, entry, parseEntry, parseEntry, parseEntry) == nil && entry.formula != nil {
			return entry.formula, nil
		}
	}
	return side, err
}

// loneEntry is the text of a matrix, and its entry if it has exactly one.
type loneEntry struct {
	text    string
	formula *freefield.Formula
}

func parseEntry[E any](entry *loneEntry, f field.Field[E]) error {
	a, err := freefield.ParseMatrix(entry.text, f)
	if err != nil {
		return err
	}
	if rows, cols := a.Dims(); rows == 1 && cols == 1 {
		entry.formula = a.At(0, 0)
	}
	return nil
}

// sideError names the operand, and leaves out the line if it is the first.
func sideError(side string, err error) error {
	if at, ok := errors.AsType[*freefield.ParseError](err); ok && at.Line == 1 {
		return fmt.Errorf("%s, column %d: %w", side, at.Column, at.Err)
	}
	return &namedError{side, err}
}

// checkNames refuses a name that may be a product, as the readers of files do,
// and notes those that may be meant as something else.
func (job equalJob) checkNames() error {
	inUse := func(name string) bool { _, found := slices.BinarySearch(job.names, name); return found }
	byLetters := map[string]string{}
	for _, name := range job.names {
		if expr.RunTogether(name, inUse) {
			return fmt.Errorf("%s is ambiguous, because each of its letters is a variable too: write * in a product, or rename it", expr.Excerpt(name))
		}
		letters := string(slices.Sorted(slices.Values([]rune(name))))
		if other := byLetters[letters]; other != "" && !strings.ContainsAny(name, "0123456789₀₁₂₃₄₅₆₇₈₉_") {
			fmt.Fprintf(job.stderr, "edmonds: note: %s and %s were read as two variables; write * in a product\n",
				printable(other), printable(name))
		}
		byLetters[letters] = name
	}
	if inUse("I") && !inUse("H") && !inUse("J") {
		fmt.Fprintln(job.stderr, "edmonds: note: I was read as a variable; write 1 for the identity")
	}
	if inUse("i") && !inUse("h") && !inUse("j") {
		fmt.Fprintln(job.stderr, "edmonds: note: i was read as a variable; over Q(i), the square root of -1 is <t>")
	}
	return nil
}

func equal[E any](job equalJob, f field.Field[E]) error {
	job.progress.show("computing")
	opts := &freefield.Options{Seed: job.seed, MemoryLimit: defaultMemory()}
	res, err := freefield.Equal(job.ctx, f, job.sides[0], job.sides[1], opts)
	if err == nil {
		job.progress.show("verifying")
		err = freefield.VerifyContext(job.ctx, f, job.sides[0], job.sides[1], res, opts)
	}
	if err != nil {
		return &namedError{"over " + job.field.String(), err}
	}
	if res.Equal {
		job.progress.stop()
		_, err = fmt.Fprintf(job.stdout, "equal\n  over %s, for square matrices of every size at which both sides are defined\n", job.field)
		return err
	}
	var text strings.Builder
	w := res.Counterexample
	fmt.Fprintf(&text, "different\n  over %s", job.field)
	if len(job.names) > 0 {
		fmt.Fprintf(&text, ", at these %d×%[1]d matrices", w.Size)
	}
	text.WriteString(":\n")
	for _, name := range job.names {
		fmt.Fprintf(&text, "  %s = %s\n", printable(name), bracketed(w.Matrices[name]))
	}
	text.WriteString(sideValues(job, f, w))
	job.progress.stop()
	if _, err := io.WriteString(job.stdout, text.String()); err != nil {
		return err
	}
	return errNo
}

// sideValues returns the values of both sides, or nothing if they are too long
// for a person to compare.
func sideValues[E any](job equalJob, f field.Field[E], w *freefield.Witness[E]) (text string) {
	const mostWork, mostText = 10_000, 2000
	for i, side := range job.sides {
		if float64(side.Size())*float64(w.Size*w.Size) > mostWork {
			return ""
		}
		value, err := freefield.Evaluate(job.ctx, f, side, w.Matrices)
		if err != nil {
			return ""
		}
		if text += fmt.Sprintf("  %-5s is %s\n", sideNames[i], bracketed(value)); len(text) > mostText {
			return ""
		}
	}
	return text
}

// bracketed returns a whole matrix on one line, in a form that rank reads.
func bracketed[E any](a *matrix.Dense[E]) string {
	height, width := a.Dims()
	rows, cells := make([]string, height), make([]string, width)
	for i := range rows {
		for j := range cells {
			cells[j] = freefield.Element(a.Field(), a.At(i, j)).String()
		}
		rows[i] = "[" + strings.Join(cells, ", ") + "]"
	}
	return "[" + strings.Join(rows, ", ") + "]"
}
