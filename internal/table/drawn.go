package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/fault"
)

const (
	leftMarks  = "[|⎡⎢⎣⎛⎜⎝│┌└"
	rightMarks = "]|⎤⎥⎦⎞⎟⎠│┐┘"
	// A terminal does not show more than this, and each byte is taken apart.
	largestDrawing = 1 << 20
)

var (
	// A line of a drawing: perhaps a name, then the left bracket, the entries
	// and the right bracket.
	drawnLine = regexp.MustCompile(`^\s*(?:(?:Out ?\[\d+\]:|\(%o\d+\)|[\pL\pN_]+ *:?=)\s*)?(?:\{-?\d+\} *)?` +
		`([` + leftMarks + `])(.*)([` + rightMarks + `])\s*$`)
	aboveDrawing = regexp.MustCompile(`^\s*(?:Out ?\[\d+\]:|[\pL\pN_]+ *:?=)?\s*$`)
	// Macaulay2 numbers its output, and prints the type below it.
	macaulayOutput = regexp.MustCompile(`(?m)^o\d+ = `)
	macaulayType   = regexp.MustCompile(`^(?:[\d\s]*o\d+ : Matrix\s+(\w+)\s+<-+\s+\w+\s*)?$`)
	// cos²(x) is cos(x)².
	poweredFunction = regexp.MustCompile(`\b((?:sin|cos|tan)h?|log)(\^\(\d+\))(\([^()]*\))`)
)

// drawn finds a matrix whose brackets are drawn down its sides, line by line,
// as SymPy, Maxima and Macaulay2 print it.
func (t *Table) drawn(body span) (l layout, found bool, err error) {
	if body.end-body.start > largestDrawing {
		return l, false, nil
	}
	var lines []span // between the brackets
	rest, square := span{body.end, body.end}, true
	for line := range t.lines(body) {
		at := drawnLine.FindStringSubmatchIndex(t.of(line))
		if t.isEmpty(line) || at == nil && lines == nil && aboveDrawing.MatchString(t.of(line)) {
			continue
		}
		if at == nil {
			rest = t.trim(span{line.start, body.end})
			break
		}
		square = square && t.text[line.start+at[2]] == '['
		lines = append(lines, span{line.start + at[4], line.start + at[5]})
	}
	stacked := t.isStacked(lines)
	spread := len(lines) > 1 && (stacked || slices.ContainsFunc(lines, t.isEmpty))
	if square && (!spread || !t.areEquallyWide(lines) || t.has(commas, lines...)) {
		return l, false, nil // these are just rows in brackets
	}
	footer := macaulayType.FindStringSubmatch(t.of(rest))
	if footer == nil {
		return l, true, t.afterMatrix(rest)
	}
	if t.compact = macaulayOutput.MatchString(t.of(body)); footer[1] != "" && !infiniteRing.MatchString(footer[1]) {
		t.stated = &ring{undefined: footer[1]}
	}
	if stacked {
		l, err = t.stackedCells(lines)
	} else {
		l, err = t.choose(layout{rows: slices.DeleteFunc(lines, t.isEmpty), by: spaces, bracketed: true})
	}
	return l, true, err
}

func (t *Table) isEmpty(s span) bool { return strings.TrimSpace(t.of(s)) == "" }

// blocks groups the lines into the rows of the matrix, which empty lines part.
func (t *Table) blocks(lines []span) (blocks [][]span) {
	for len(lines) > 0 {
		length := slices.IndexFunc(lines, t.isEmpty)
		if length < 0 {
			length = len(lines)
		}
		if length > 0 {
			blocks = append(blocks, lines[:length])
		}
		lines = lines[min(length+1, len(lines)):]
	}
	return blocks
}

// isStacked reports whether some row takes several lines, for its raised powers
// or its fractions.
func (t *Table) isStacked(lines []span) bool {
	blocks := t.blocks(lines)
	if len(blocks) != 1 {
		return slices.ContainsFunc(blocks, func(block []span) bool { return len(block) > 1 })
	}
	// With no empty line, each line is a row unless the drawing shows otherwise.
	if len(blocks[0]) > tallestRow || len(blocks[0]) < 2 {
		return false
	}
	p := t.pictureOf(blocks[0])
	overlap, hasBar := false, false
	for col := range p.width() {
		overlap = overlap || p.count(col) > 1
		for row := range p {
			hasBar = hasBar || p.isBar(row, col) && !p.mayBeMinus(row, col)
		}
	}
	return hasBar || !overlap && p.baseline() == len(p)-1
}

// stackedCells cuts each row at the gaps that run down the whole drawing.
func (t *Table) stackedCells(lines []span) (layout, error) {
	if !t.areEquallyWide(lines) {
		return layout{}, faultAt(lines[0].start, fault.ErrAmbiguous, unreadableDrawing)
	}
	columns := t.pictureOf(lines).pieces()
	formulas := map[span]string{}
	var rows [][]span
	for _, block := range t.blocks(lines) {
		p := t.pictureOf(block)
		var row []span
		at, col := block[0].start, 0
		for _, piece := range columns {
			// The cell is placed on the block's first line, where its column begins.
			for ; col < piece.start; col++ {
				_, size := utf8.DecodeRuneInString(t.text[at:])
				at += size
			}
			formula, ok := p.cut(0, len(p), piece.start, piece.end).formula()
			if !ok || len(block) > tallestRow {
				return layout{}, faultAt(at, fault.ErrAmbiguous, unreadableDrawing)
			}
			cell := span{at, block[len(block)-1].end}
			row, formulas[cell] = append(row, cell), poweredFunction.ReplaceAllString(formula, "$1$3$2")
		}
		rows = append(rows, row)
	}
	l, err := t.listedRows(rows)
	l.spell = func(cell span) (string, error) { return formulas[cell], nil }
	return l, err
}

func (t *Table) areEquallyWide(lines []span) bool {
	width := utf8.RuneCountInString(t.of(lines[0]))
	return !slices.ContainsFunc(lines, func(line span) bool { return utf8.RuneCountInString(t.of(line)) != width })
}

const unreadableDrawing = "this entry is drawn on several lines, and not just with raised powers and fraction bars: " +
	"paste the matrix on plain lines, as print(M) or grind(M) gives it"
