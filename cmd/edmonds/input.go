package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/internal/report"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix/matio"
)

// fileHelp describes FILE, for the help of each command that takes one.
const fileHelp = `FILE is text with one row on each line, a table with labels, a matrix pasted
from Python, Sage, Mathematica, MATLAB, Julia, LaTeX or the like, or a Matrix
Market, SMS, alist or Harwell-Boeing file, perhaps in gzip. Write - for standard
input. Decimals are exact. A file that is complex, or states its field, is read
over that field.`

// matrixFlags say how to read a matrix, and what the work on it may use.
type matrixFlags struct {
	field                                     *fieldFlag
	entries                                   matio.Entries
	fractions, bitPatterns, bitRows, edgeList bool
	commute                                   bool  // the question is the ordinary rank
	memory                                    int64 // in bytes
	seed                                      uint64
}

func addMatrixFlags(flags *flag.FlagSet) *matrixFlags {
	m := &matrixFlags{field: addFieldFlag(flags)}
	flags.TextVar(&m.entries, "entries", matio.Constant, "the reading `E` of a matrix of numbers:"+`
  constant  the numbers themselves (the default)
  generic   each nonzero is its own variable: structural rank
  mixed     integers stay, and other nonzeros are variables
  skew      x at (i,j) and -x at (j,i) for each nonzero pair`)
	flags.BoolVar(&m.fractions, "fractions", false, "read a rounded decimal as a fraction: 0.33333333 is 1/3")
	flags.BoolVar(&m.bitPatterns, "bitpatterns", false, "read integers as bit patterns, as erasure codes write them")
	addMemoryFlag(flags, &m.memory)
	addSeedFlag(flags, &m.seed)
	return m
}

// addRankFlags is addMatrixFlags with those that only a rank has a use for.
func addRankFlags(flags *flag.FlagSet, commuteUsage string) *matrixFlags {
	m := addMatrixFlags(flags)
	flags.BoolVar(&m.commute, "commute", false, commuteUsage)
	flags.BoolVar(&m.bitRows, "bitrows", false, "read a line such as 0110 as a row of four entries")
	flags.BoolVar(&m.edgeList, "edges", false, "read lines \"u v\" or \"u v weight\" as the adjacency matrix of a\n"+
		"graph; with -entries skew, as its Tutte matrix")
	return m
}

func addSeedFlag(flags *flag.FlagSet, seed *uint64) {
	flags.Func("seed", "a number `N` that selects the random points; the default is 0", func(text string) (err error) {
		if *seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return errors.New("it must be a whole number from 0 to 2^64 - 1")
		}
		return nil
	})
}

// input is a matrix file that is open, with all that a command needs to work
// on it.
type input struct {
	*matrixFlags
	*console
	*source
	progress *progress

	// What the latest reader has said.
	notes  []string
	legend report.Legend
}

// open opens the file of a command. The caller must close the result.
func (m *matrixFlags) open(ctx context.Context, c *console, path string) (*input, error) {
	s, err := openSource(ctx, c, path)
	if err != nil {
		return nil, err
	}
	return &input{matrixFlags: m, console: c, source: s, progress: startProgress(c)}, nil
}

func (in *input) close() {
	in.progress.stop()
	in.source.close()
}

// readWith gives a reader the whole file, and the options that the flags ask for.
// Its notes and labels are kept in the input. Its error gets the file's name.
func (in *input) readWith(read func(io.Reader, *matio.Options) error) error {
	if in.regular { // otherwise the user may be typing
		in.progress.show("reading " + in.name)
	}
	in.notes, in.legend = nil, report.Legend{}
	r, err := in.fromStart()
	if err == nil {
		err = read(r, &matio.Options{
			Entries: in.entries, Fractions: in.fractions, BitPatterns: in.bitPatterns,
			BitRows: in.bitRows, EdgeList: in.edgeList,
			Note:   func(text string) { in.notes = append(in.notes, text) },
			Labels: func(rows, cols []string) { in.legend.Rows, in.legend.Cols = rows, cols },
		})
	}
	if err != nil {
		return in.named(err)
	}
	return nil
}

// checkBanner refuses a .mtx file whose banner is lost, which would otherwise
// pass for a table of three columns.
func (in *input) checkBanner() error {
	if filepath.Ext(strings.TrimSuffix(strings.ToLower(in.name), ".gz")) != ".mtx" {
		return nil
	}
	r, err := in.fromStart()
	if err != nil {
		return err
	}
	if r, err = table.Decode(r); err != nil {
		return err
	}
	head, err := io.ReadAll(io.LimitReader(r, 1<<16))
	if err == nil && !bytes.Contains(bytes.ToLower(head), []byte("market")) {
		return errors.New("line 1, column 1: a .mtx file must begin with a banner, " +
			"such as %%MatrixMarket matrix coordinate real general")
	}
	return err
}

// note tells the user of choices that were made in reading the file.
func (in *input) note(notes ...string) {
	for _, text := range notes {
		in.progress.print("edmonds: note: " + printable(in.name+": "+text) + "\n")
	}
}

// summary says what was read, so that a person can spot a misreading.
func summary(in *input, rows, cols, vars int, name func(int) string) string {
	text := fmt.Sprintf("%d×%d over %s, %s", rows, cols, in.field, plural(vars, "variable"))
	const mostNames = 8
	if in.entries != matio.Constant {
		return fmt.Sprintf("%s (the %s reading)", text, in.entries)
	}
	var names []string
	for v := range min(vars, mostNames) {
		names = append(names, report.Name(name(v)))
	}
	if vars > mostNames {
		names = append(names, "…")
	}
	if len(names) > 0 {
		text += " (" + strings.Join(names, ", ") + ")"
	}
	return text
}

// echo shows a small matrix on a terminal, so that any misreading is seen.
func (in *input) echo(rows, cols int, entry func(i, j int) string) {
	const mostLines, mostWidth = 12, 100
	if !in.terminal || rows > mostLines || cols > mostLines || rows*cols == 0 {
		return
	}
	if lines := report.Grid(rows, cols, in.legend, entry, mostWidth); lines != nil {
		in.progress.print("read as:\n  " + strings.Join(lines, "\n  ") + "\n")
	}
}
