package main

import (
	"flag"
	"io"
	"path/filepath"

	"github.com/edmonds/edmonds/ncrank"
)

func init() {
	register(&command{
		name:     "blocks",
		flags:    "[-commute] [-field F] [-entries E] [-json] [-cert OUT] [-svg OUT]",
		operands: []string{"FILE"},
		summary:  "find the unknowns that are left open, and the redundant equations",
		help: `
Blocks finds the Dulmage-Mendelsohn form of a matrix. With rows as equations and
columns as unknowns, it names those involved in each of three parts:

  underdetermined  unknowns that are left open, and the equations between them
  regular          the rows and columns that neither fault involves
  overdetermined   equations that are redundant or in conflict

Rows and columns go by their labels, or count from 1. The two faults can overlap.
With -commute, or with a variable for each entry, as under -entries generic, the
regular part is cut into fine blocks too. Solve those from the last to the first.

` + commuteHelp + `

` + fileHelp + `

The exit status is 0 if there is an answer, whatever the parts, and 2 if not.

Examples:
  echo '[1 0 1 1; 0 1 -1 -1; a 0 0 0; 0 b 0 0]' | edmonds blocks -commute -
  edmonds blocks -entries mixed jacobian.mtx
  edmonds blocks -entries generic -svg form.svg jacobian.mtx`,
		setup: setupBlocks,
	})
}

// blocksFinding is what a subject knows of its block form.
type blocksFinding struct {
	finding
	whole              bool            // the text has every list in full
	parts              [3]ncrank.Block // underdetermined, regular and overdetermined
	fine               []ncrank.Block  // nil if the form is not a permutation
	rowOrder, colOrder []int
	minimal            *minimalKeys
	listsErrorBound    float64 // the chance that a list is wrong although the rank is right
	draw               func(io.Writer, *ncrank.Legend) error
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
	Fine            []blockAnswer `json:"fine"` // null, like the orders, unless the form is a permutation
	RowOrder        []int         `json:"row_order"`
	ColOrder        []int         `json:"col_order"`
	RowLabels       []string      `json:"row_labels,omitempty"`
	ColLabels       []string      `json:"col_labels,omitempty"`
	*minimalKeys
	certaintyKeys
}

// minimalKeys name dependent rows, and columns, of which none can be left out.
type minimalKeys struct {
	MinimalRows []int `json:"minimal_dependent_rows"`
	MinimalCols []int `json:"minimal_dependent_cols"`
}

type blockAnswer struct {
	Height int   `json:"height"`
	Width  int   `json:"width"`
	Rows   []int `json:"rows"`
	Cols   []int `json:"cols"`
}

func setupBlocks(flags *flag.FlagSet) action {
	var outputs outputFlags
	reading := addRankFlags(flags, commuteUsage)
	flags.BoolVar(&outputs.json, "json", false, "print one JSON object, with every list in full")
	flags.StringVar(&outputs.picture, "svg", "",
		"draw the block form in the file `OUT`;\nwith -, print the picture instead of the answer")
	outputs.addCertificateFlag(flags)
	return reading.answering(&outputs, blocks)
}

func blocks(s subject) (*answer, error) {
	found, err := s.blocks()
	if err != nil {
		return nil, err
	}
	found.errorBound += found.listsErrorBound
	a, certainty, err := conclude(s, found.finding)
	if !found.whole {
		a.text += "With -json, every list is given in full.\n"
	}
	m := s.facts()
	legend := ncrank.Legend(m.legend)
	legend.Title, legend.Caption = filepath.Base(m.source.name), a.headline+" of "+m.description()
	a.draw = func(w io.Writer) error { return found.draw(w, &legend) }
	a.json = found.keys(m, certainty)
	return a, err
}

func (found *blocksFinding) keys(m *matrixFacts, certainty certaintyKeys) blocksAnswer {
	convert := func(b ncrank.Block) blockAnswer {
		return blockAnswer{b.Height, b.Width, fromOne(b.Rows), fromOne(b.Cols)}
	}
	keys := blocksAnswer{
		Rank: found.rank, Rows: m.rows, Cols: m.cols, Field: m.field.String(), Entries: m.entries.String(),
		Underdetermined: convert(found.parts[0]), Regular: convert(found.parts[1]),
		Overdetermined: convert(found.parts[2]),
		RowLabels:      m.legend.Rows, ColLabels: m.legend.Cols, minimalKeys: found.minimal, certaintyKeys: certainty,
	}
	if found.fine != nil {
		keys.Fine = make([]blockAnswer, len(found.fine))
		keys.RowOrder, keys.ColOrder = fromOne(found.rowOrder), fromOne(found.colOrder)
	}
	for k, b := range found.fine {
		keys.Fine[k] = convert(b)
	}
	return keys
}

func fromOne(indices []int) []int {
	numbers := make([]int, len(indices))
	for k, index := range indices {
		numbers[k] = index + 1
	}
	return numbers
}
