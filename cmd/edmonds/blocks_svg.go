package main

import (
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/edmonds/edmonds/matrix"
)

// A picture is a grid of cells. A small matrix has a cell for each entry. In a
// larger one, a cell is filled if any of its entries is nonzero, so the size of
// the file is bounded whatever the size of the matrix.
const (
	gridCells    = 160 // along the longer side, at most
	leastBand    = 8   // cells of a part, however small it is in a large matrix
	gridPixels   = 640
	largestCell  = 64 // pixels
	numberedCell = 16 // pixels from which rows and columns are numbered
	writtenCell  = 48 // pixels from which entries are written out
	gridLeft     = 64
	gridTop      = 96
)

// partColours are the fill and the outline of each part. They differ for
// colour-blind readers too.
var partColours = [3][2]string{{"#cfe6f7", "#0072b2"}, {"#ececec", "#666666"}, {"#fbdcc4", "#d55e00"}}

// gridAxis maps the rows, or the columns, of the three parts to cells.
type gridAxis struct{ lines, cells [3]int }

func newGridAxis(lines [3]int, longest int) gridAxis {
	x := gridAxis{lines, lines}
	for k, count := range lines {
		if longest > gridCells && count > 0 {
			x.cells[k] = max(leastBand, int(int64(count)*gridCells/int64(longest)))
		}
	}
	return x
}

// edge returns the cell at which a line starts, or the number of cells for the
// line after the last.
func (x gridAxis) edge(line int) (cell int) {
	for k, count := range x.lines {
		if line < count {
			return cell + int(int64(line)*int64(x.cells[k])/int64(count))
		}
		line, cell = line-count, cell+x.cells[k]
	}
	return cell
}

// span returns the cells of one line.
func (x gridAxis) span(line int) (from, to int) {
	from = x.edge(line)
	return from, max(from+1, x.edge(line+1))
}

// picture is an SVG document being written.
type picture struct {
	strings.Builder
	answer     blocksAnswer
	rows, cols gridAxis
	cell       int // pixels
}

// drawBlocks returns the picture of a block form.
func drawBlocks[E any](title, description string, answer blocksAnswer, form shownForm[E]) string {
	var heights, widths [3]int
	for k, part := range answer.parts() {
		heights[k], widths[k] = part.Height, part.Width
	}
	longest := max(1, answer.Rows, answer.Cols)
	p := &picture{
		answer: answer, rows: newGridAxis(heights, longest), cols: newGridAxis(widths, longest),
		cell: min(largestCell, gridPixels/min(longest, gridCells)),
	}
	right, bottom := p.corner(answer.Rows, answer.Cols)
	notes := p.notes(form.terms == nil)
	width, height := max(right+40, 620), bottom+112+18*len(notes)
	fmt.Fprintf(p, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" font-family="sans-serif" font-size="13">
<title>Block form of %s</title>
<rect width="%[1]d" height="%[2]d" fill="white"/>
`, width, height, escapeXML(title))
	p.label(gridLeft, 28, `font-size="17" font-weight="bold"`, lastRunes(title, 44))
	p.label(gridLeft, 50, "", firstRunes(fmt.Sprintf("nc-rank %d of %s", answer.Rank, description), 80))
	p.box(0, 0, answer.Rows, answer.Cols, `fill="none" stroke="#bbbbbb"`)
	p.parts(func(colours [2]string) string { return fmt.Sprintf(`fill="%s"`, colours[0]) })
	p.fineBlocks()
	switch {
	case form.terms == nil:
		p.stars()
	case p.cell >= writtenCell:
		writeEntries(p, form)
	default:
		fillCells(p, form)
	}
	p.parts(func(colours [2]string) string {
		return fmt.Sprintf(`fill="none" stroke="%s" stroke-width="2"`, colours[1])
	})
	p.numbers(form.rowNumbers, form.colNumbers)
	for k, part := range answer.parts() {
		y := bottom + 32 + 22*k
		fmt.Fprintf(p, `<rect x="%d" y="%d" width="14" height="14" fill="%s" stroke="%s" stroke-width="2"/>`+"\n", gridLeft, y-12, partColours[k][0], partColours[k][1])
		p.label(gridLeft+22, y, "", part.heading())
	}
	for k, note := range notes {
		p.label(gridLeft, bottom+104+18*k, `font-size="12" fill="#555555"`, note)
	}
	p.WriteString("</svg>\n")
	return p.String()
}

// notes says how to read the picture.
func (p *picture) notes(outline bool) (notes []string) {
	if outline {
		return []string{"Rows and columns are combined, so only the outline is drawn.", "Small parts are enlarged."}
	}
	if r := p.answer; r.Fine == nil && r.Rank < max(r.Rows, r.Cols) {
		notes = append(notes, "Rows and columns are reordered, and multiples of others may be added to them.")
	}
	if p.rows.cells != p.rows.lines || p.cols.cells != p.cols.lines {
		notes = append(notes, "A mark may stand for many nonzeros, and small parts are enlarged.")
	}
	return notes
}

// corner returns the pixel at the top left of an entry.
func (p *picture) corner(row, col int) (x, y int) {
	return gridLeft + p.cell*p.cols.edge(col), gridTop + p.cell*p.rows.edge(row)
}

// box draws a block. One with no rows or no columns becomes a thin bar.
func (p *picture) box(top, left, height, width int, style string) {
	const thin = 4
	x, y := p.corner(top, left)
	right, bottom := p.corner(top+height, left+width)
	if right == x {
		x, right = x-thin/2, x+thin/2
	}
	if bottom == y {
		y, bottom = y-thin/2, y+thin/2
	}
	fmt.Fprintf(p, `<rect x="%d" y="%d" width="%d" height="%d" %s/>`+"\n", x, y, right-x, bottom-y, style)
}

func (p *picture) parts(style func(colours [2]string) string) {
	top, left := 0, 0
	for k, part := range p.answer.parts() {
		if !part.empty() {
			p.box(top, left, part.Height, part.Width, style(partColours[k]))
		}
		top, left = top+part.Height, left+part.Width
	}
}

// stars marks the blocks above the diagonal as arbitrary, and those below as zero.
func (p *picture) stars() {
	y := gridTop
	for i, height := range p.rows.cells {
		x := gridLeft
		for j, width := range p.cols.cells {
			text := "*"
			if i > j {
				text = "0"
			}
			if i != j && height*width > 0 {
				p.label(x+width*p.cell/2, y+height*p.cell/2+8, `font-size="24" text-anchor="middle" fill="#555555"`, text)
			}
			x += width * p.cell
		}
		y += height * p.cell
	}
}

// fineBlocks draws those that are large enough to see.
func (p *picture) fineBlocks() {
	top, left := p.answer.Underdetermined.Height, p.answer.Underdetermined.Width
	for _, b := range p.answer.Fine {
		if p.cell*(p.rows.edge(top+b.Height)-p.rows.edge(top)) >= 8 {
			p.box(top, left, b.Height, b.Width, `fill="#c9e8d8" stroke="#00805c"`)
		}
		top, left = top+b.Height, left+b.Width
	}
}

// numbers labels the rows and columns with their numbers in the input.
func (p *picture) numbers(rows, cols []int) {
	if p.cell < numberedCell {
		return
	}
	size := min(13, p.cell*5/8)
	fmt.Fprintf(p, `<g font-size="%d" fill="#555555" text-anchor="middle">`+"\n", size)
	for i, number := range rows {
		_, y := p.corner(i, 0)
		p.label(gridLeft-16, y+p.cell/2+size/3, "", fmt.Sprint(number))
	}
	for j, number := range cols {
		x, _ := p.corner(0, j)
		p.label(x+p.cell/2, gridTop-10, "", fmt.Sprint(number))
	}
	p.WriteString("</g>\n")
}

func (p *picture) label(x, y int, style, text string) {
	fmt.Fprintf(p, `<text %s>%s</text>`+"\n", strings.TrimSpace(fmt.Sprintf(`x="%d" y="%d" %s`, x, y, style)), escapeXML(text))
}

// fillCells marks the cells that hold a nonzero. Large cells get a dot each,
// and small ones a stroke for each run.
func fillCells[E any](p *picture, form shownForm[E]) {
	height, width := p.rows.edge(p.answer.Rows), p.cols.edge(p.answer.Cols)
	filled := make([]bool, height*(width+1)) // an empty cell ends each row
	for term := range form.terms {
		top, bottom := p.rows.span(term.Row)
		left, right := p.cols.span(term.Col)
		for i := top; i < bottom; i++ {
			for j := left; j < right; j++ {
				filled[i*(width+1)+j] = true
			}
		}
	}
	dots, style := p.cell >= 8, `stroke-width="0.6" stroke-dasharray="0.6 0.4" stroke-dashoffset="-0.2"`
	if dots {
		style = `stroke-width="0.55" stroke-linecap="round"`
	}
	fmt.Fprintf(p, `<path transform="translate(%d %d) scale(%d)" stroke="#3a3a3a" %s d="`, gridLeft, gridTop, p.cell, style)
	for at := 0; at < len(filled); at++ {
		switch i, j := at/(width+1), at%(width+1); {
		case !filled[at]:
		case dots:
			fmt.Fprintf(p, "M%d.5 %d.5h0", j, i)
		default:
			start := at
			for filled[at] {
				at++
			}
			fmt.Fprintf(p, "M%d %d.5h%d", j, i, at-start)
		}
	}
	p.WriteString("\"/>\n")
}

// writeEntries writes the start of each nonzero entry in its cell.
func writeEntries[E any](p *picture, form shownForm[E]) {
	const longEnough = 64
	entries := make([]string, p.answer.Rows*p.answer.Cols)
	for term := range form.terms {
		if entry := &entries[term.Row*p.answer.Cols+term.Col]; len(*entry) < longEnough {
			text := termText(form.input, term)
			if *entry != "" && !strings.HasPrefix(text, "-") {
				*entry += "+"
			}
			*entry += text
		}
	}
	p.WriteString(`<g font-family="monospace" font-size="12" text-anchor="middle">` + "\n")
	for at, entry := range entries {
		if entry != "" {
			x, y := p.corner(at/p.answer.Cols, at%p.answer.Cols)
			p.label(x+p.cell/2, y+p.cell/2+4, "", firstRunes(entry, p.cell/8))
		}
	}
	p.WriteString("</g>\n")
}

func termText[E any](a *matrix.Space[E], term matrix.Term[E]) string {
	number := a.Field().Format(term.Coef)
	switch {
	case term.Var == matrix.Constant:
		return number
	case number == "1" || number == "-1":
		return strings.TrimSuffix(number, "1") + a.Name(term.Var)
	case strings.LastIndexAny(number, "+-") > 0:
		number = "(" + number + ")"
	}
	return number + "·" + a.Name(term.Var)
}

// escapeXML also replaces the characters that XML forbids.
func escapeXML(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder never fails
	return b.String()
}

func firstRunes(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}

func lastRunes(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return "…" + string(runes[len(runes)-most+1:])
	}
	return text
}
