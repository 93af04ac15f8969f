package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/ncrank"
)

func init() {
	register(&command{
		name:     "blocks",
		flags:    "[-field F] [-entries E] [-memory GIB] [-json] [-svg OUT]",
		operands: []string{"FILE"},
		summary:  "find the underdetermined, regular and overdetermined parts",
		help: `
Blocks finds the Dulmage-Mendelsohn form of a matrix. With rows as equations and
columns as unknowns, it names those involved in each of three parts:

  underdetermined  unknowns that are left open, and the equations between them
  regular          the rows and columns that neither fault involves
  overdetermined   equations that are redundant or in conflict

Rows and columns count from 1. A part may combine them, so its lists need not
match its size, and the two faults can overlap. With a variable for each entry,
as under -entries generic or skew, nothing is combined, and the regular part is
cut into its fine blocks too. Solve those from the last to the first.

` + fileHelp + `

The exit status is 0 if there is an answer, whatever the parts, and 2 if not.

Examples:
  echo '[1 0 1 1; 0 1 -1 -1; a 0 0 0; 0 b 0 0]' | edmonds blocks -
  edmonds blocks -entries mixed jacobian.mtx
  edmonds blocks -entries generic -svg form.svg jacobian.mtx`,
		setup: setupBlocks,
	})
}

type blocksJob struct {
	*input
	json bool
	svg  string
}

func setupBlocks(flags *flag.FlagSet) action {
	var job blocksJob
	reading := addMatrixFlags(flags)
	flags.BoolVar(&job.json, "json", false, "print one JSON object, with every list in full")
	flags.StringVar(&job.svg, "svg", "", "draw the block form in the file `OUT`;\nwith -, print the picture instead of the answer")
	return func(ctx context.Context, c *console, operands []string) (err error) {
		if job.json && job.svg == "-" {
			return errors.New("-json and -svg - cannot both write to standard output")
		}
		if job.input, err = reading.open(ctx, c, operands[0]); err != nil {
			return err
		}
		defer job.close()
		if job.svg != "" && job.svg != "-" {
			if err := job.checkOutput(job.svg); err != nil {
				return err
			}
		}
		return overInput(job.input, job, blocks, blocks, blocks)
	}
}

func blocks[E any](job blocksJob, f field.Field[E]) error {
	a, err := readSpace(job.input, f)
	if err != nil {
		return err
	}
	job.progress.show("computing")
	form, err := ncrank.Blocks(job.ctx, a, &ncrank.Options{MemoryLimit: job.memory, Progress: job.showBounds})
	if err != nil {
		return err
	}
	answer := newBlocksAnswer(job.input, form)
	if job.svg != "" {
		job.progress.show("drawing")
		shown, err := showForm(job.ctx, a, form)
		if err != nil {
			return err
		}
		drawing := drawBlocks(filepath.Base(job.name), describe(job.input, a), answer, shown)
		write := func(w io.Writer) error { _, err := io.WriteString(w, drawing); return err }
		if job.svg == "-" {
			job.progress.stop()
			return write(job.stdout)
		}
		if err := writeFile(job.ctx, job.svg, write); err != nil {
			return err
		}
	}
	job.progress.stop()
	if job.json {
		return printJSON(job.stdout, answer)
	}
	_, err = io.WriteString(job.stdout, answer.text(describe(job.input, a)))
	return err
}

// blocksAnswer is what -json prints. Its rows and columns count from 1.
type blocksAnswer struct {
	Rank            int           `json:"rank"`
	Rows            int           `json:"rows"`
	Cols            int           `json:"cols"`
	Field           string        `json:"field"`
	Entries         string        `json:"entries"`
	Underdetermined blockAnswer   `json:"underdetermined"`
	Regular         blockAnswer   `json:"regular"`
	Overdetermined  blockAnswer   `json:"overdetermined"`
	Fine            []blockAnswer `json:"fine"` // null, like the orders, unless the matrix is a pattern
	RowOrder        []int         `json:"row_order"`
	ColOrder        []int         `json:"col_order"`
}

type blockAnswer struct {
	Height int   `json:"height"`
	Width  int   `json:"width"`
	Rows   []int `json:"rows"`
	Cols   []int `json:"cols"`
}

func newBlocksAnswer[E any](in *input, form *ncrank.BlockForm[E]) blocksAnswer {
	convert := func(b ncrank.Block) blockAnswer {
		return blockAnswer{b.Height, b.Width, fromOne(b.Rows), fromOne(b.Cols)}
	}
	answer := blocksAnswer{
		Rank: form.Rank, Rows: form.SmallestImage.Ambient(), Cols: form.Largest.Ambient(), Field: in.field.String(), Entries: in.entries.String(),
		Underdetermined: convert(form.Underdetermined), Regular: convert(form.Regular), Overdetermined: convert(form.Overdetermined),
	}
	if form.Fine != nil {
		answer.Fine, answer.RowOrder, answer.ColOrder = make([]blockAnswer, len(form.Fine)), fromOne(form.RowOrder), fromOne(form.ColOrder)
	}
	for k, b := range form.Fine {
		answer.Fine[k] = convert(b)
	}
	return answer
}

func fromOne(indices []int) []int {
	numbers := make([]int, len(indices))
	for k, index := range indices {
		numbers[k] = index + 1
	}
	return numbers
}

// blockPart is one of the three parts, with words for people.
type blockPart struct {
	blockAnswer
	name, remark string
}

func (r blocksAnswer) parts() [3]blockPart {
	regular := blockPart{r.Regular, "regular", ""}
	if r.Fine != nil {
		largest := 0
		for _, b := range r.Fine {
			largest = max(largest, b.Height)
		}
		if regular.remark = ", " + plural(len(r.Fine), "fine block"); len(r.Fine) > 1 {
			regular.remark += fmt.Sprintf(", the largest %d×%[1]d", largest)
		}
	}
	return [3]blockPart{
		{r.Underdetermined, "underdetermined", ", " + plural(r.Cols-r.Rank, "equation") + " too few"},
		regular,
		{r.Overdetermined, "overdetermined", ", " + plural(r.Rows-r.Rank, "equation") + " too many"},
	}
}

func (p blockPart) empty() bool { return p.Height+p.Width == 0 }

func (p blockPart) heading() string {
	if p.empty() {
		return p.name + ": none"
	}
	return fmt.Sprintf("%s: %d×%d%s", p.name, p.Height, p.Width, p.remark)
}

// text is the answer for people.
func (r blocksAnswer) text(description string) string {
	const mostRuns, mostBlocks, mostRunsInBlock = 100, 20, 6
	var b strings.Builder
	shortened := len(r.Fine) > mostBlocks
	list := func(numbers []int, most int) string {
		text, whole := listRuns(numbers, most)
		shortened = shortened || !whole
		return text
	}
	fmt.Fprintf(&b, "nc-rank %d\n  matrix:   %s\n", r.Rank, description)
	for _, part := range r.parts() {
		if fmt.Fprintln(&b, part.heading()); !part.empty() {
			fmt.Fprintf(&b, "  rows:     %s\n  columns:  %s\n", list(part.Rows, mostRuns), list(part.Cols, mostRuns))
		}
	}
	if len(r.Fine) > 1 {
		b.WriteString("fine blocks, to be solved from the last to the first:\n")
		for k, block := range r.Fine[:min(mostBlocks, len(r.Fine))] {
			fmt.Fprintf(&b, "  %2d: rows %s; columns %s\n", k+1, list(block.Rows, mostRunsInBlock), list(block.Cols, mostRunsInBlock))
		}
		if len(r.Fine) > mostBlocks {
			fmt.Fprintf(&b, "  and %d more\n", len(r.Fine)-mostBlocks)
		}
	}
	if shortened {
		b.WriteString("With -json, every list is given in full.\n")
	}
	return b.String()
}

// listRuns writes ascending numbers as "1-4, 7, 8", in at most so many items,
// and reports whether that was all.
func listRuns(numbers []int, most int) (text string, whole bool) {
	if len(numbers) == 0 {
		return "none", true
	}
	var items []string
	for len(numbers) > 0 && len(items) < most {
		length := 1
		for length < len(numbers) && numbers[length] == numbers[0]+length {
			length++
		}
		if length < 3 {
			items, numbers = append(items, fmt.Sprint(numbers[0])), numbers[1:]
		} else {
			items, numbers = append(items, fmt.Sprintf("%d-%d", numbers[0], numbers[length-1])), numbers[length:]
		}
	}
	if text = strings.Join(items, ", "); len(numbers) > 0 {
		return fmt.Sprintf("%s and %d more", text, len(numbers)), false
	}
	return text, true
}
