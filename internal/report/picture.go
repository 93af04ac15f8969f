package report

import (
	"fmt"
	"html"
	"strings"
	"unicode/utf8"
)

// A picture is a grid of cells. A small matrix has a cell for each entry. In a
// larger one, a cell is filled if any of its entries is nonzero, so the size of
// the file is bounded whatever the size of the matrix.
const (
	GridCells    = 160 // along the longer side, at most
	leastBand    = 8   // cells of a part, however small it is in a large matrix
	gridPixels   = 640
	largestCell  = 64 // pixels
	numberedCell = 16 // pixels from which rows and columns are numbered
	writtenCell  = 48 // pixels from which entries are written out
	leastMargin  = 64 // pixels to the left of the grid
	longestLabel = 28 // characters of a row's label
	gridTop      = 96
)

// bandColours are the fill and the outline of each band. They differ for
// colour-blind readers too.
var bandColours = [bands][2]string{
	{"#cfe6f7", "#0072b2"}, {"#f3dcea", "#a8467c"}, {"#ececec", "#666666"}, {"#fbdcc4", "#d55e00"},
}

// gridAxis maps the rows, or the columns, of the bands to cells.
type gridAxis struct{ lines, cells [bands]int }

func newGridAxis(lines [bands]int, longest int) gridAxis {
	x := gridAxis{lines, lines}
	for k, count := range lines {
		if longest > GridCells && count > 0 {
			x.cells[k] = max(leastBand, int(int64(count)*GridCells/int64(longest)))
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
	form       *Form
	layout     Layout
	rows, cols gridAxis
	cell, left int // pixels
}

const pictureStart = `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" ` +
	`role="img" font-family="sans-serif" font-size="13">
<title>Block form of %s</title>
<rect width="%[1]d" height="%[2]d" fill="white"/>
`

// Draw returns the picture of the form, as SVG.
func (f *Form) Draw(layout Layout) string {
	longest := max(1, f.Rows, f.Cols)
	p := &picture{form: f, layout: layout, cell: min(largestCell, gridPixels/min(longest, GridCells))}
	p.rows, p.cols = newGridAxis(layout.Heights, longest), newGridAxis(layout.Widths, longest)
	p.left = p.margin()
	right, bottom := p.corner(f.Rows, f.Cols)
	notes := p.notes()
	fmt.Fprintf(p, pictureStart, max(right+40, p.left+556), bottom+134+18*len(notes), escapeXML(f.Title))
	p.label(p.left, 28, `font-size="17" font-weight="bold"`, lastRunes(f.Title, 44))
	p.label(p.left, 50, "", Shorten(f.Caption, 80))
	p.box(0, 0, f.Rows, f.Cols, `fill="none" stroke="#bbbbbb"`)
	p.bands(func(colours [2]string) string { return fmt.Sprintf(`fill="%s"`, colours[0]) })
	p.fineBlocks()
	switch {
	case layout.Nonzeros == nil:
		p.stars()
	case p.cell >= writtenCell:
		p.writeEntries()
	default:
		p.fillCells()
	}
	p.bands(func(colours [2]string) string {
		return fmt.Sprintf(`fill="none" stroke="%s" stroke-width="2"`, colours[1])
	})
	p.lineLabels()
	y := p.key(bottom + 32)
	for k, note := range notes {
		p.label(p.left, y+6+18*k, `font-size="12" fill="#555555"`, note)
	}
	p.WriteString("</svg>\n")
	return p.String()
}

// key says what each colour means, from the height y down, and returns where it ends.
func (p *picture) key(y int) int {
	var headings [bands]string
	headings[UnderBand], headings[RegularBand], headings[OverBand] = p.form.headings()
	if p.layout.Heights[SingularBand] > 0 {
		headings[SingularBand] = "singular: a share of both faults"
	}
	for k, heading := range headings {
		if heading == "" {
			continue
		}
		fmt.Fprintf(p, `<rect x="%d" y="%d" width="14" height="14" fill="%s" stroke="%s" stroke-width="2"/>`+"\n",
			p.left, y-12, bandColours[k][0], bandColours[k][1])
		p.label(p.left+22, y, "", heading)
		y += 22
	}
	return y
}

// notes says how to read the picture.
func (p *picture) notes() (notes []string) {
	if p.layout.Nonzeros == nil {
		return []string{"Rows and columns are combined, so only the outline is drawn.", "Small parts are enlarged."}
	}
	if p.layout.Combined {
		notes = append(notes, "Rows and columns are reordered, and multiples of others may be added to them.")
	}
	if p.rows.cells != p.rows.lines || p.cols.cells != p.cols.lines {
		notes = append(notes, "A mark may stand for many nonzeros, and small parts are enlarged.")
	}
	return notes
}

// corner returns the pixel at the top left of an entry.
func (p *picture) corner(row, col int) (x, y int) {
	return p.left + p.cell*p.cols.edge(col), gridTop + p.cell*p.rows.edge(row)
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

func (p *picture) bands(style func(colours [2]string) string) {
	top, left := 0, 0
	for k, height := range p.layout.Heights {
		width := p.layout.Widths[k]
		if height+width > 0 {
			p.box(top, left, height, width, style(bandColours[k]))
		}
		top, left = top+height, left+width
	}
}

// stars marks the blocks above the diagonal as arbitrary, and those below as zero.
func (p *picture) stars() {
	y := gridTop
	for i, height := range p.rows.cells {
		x := p.left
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
	top := p.layout.Heights[UnderBand] + p.layout.Heights[SingularBand]
	left := p.layout.Widths[UnderBand] + p.layout.Widths[SingularBand]
	for _, b := range p.form.Fine {
		if p.cell*(p.rows.edge(top+b.Height)-p.rows.edge(top)) >= 8 {
			p.box(top, left, b.Height, b.Width, `fill="#c9e8d8" stroke="#00805c"`)
		}
		top, left = top+b.Height, left+b.Width
	}
}

// labelSize is the font size of the names of rows and columns. A letter is about 3/5 as wide.
func (p *picture) labelSize() int { return min(13, p.cell*5/8) }

func (p *picture) rowLabel(row int) string {
	return Shorten(bareLabel(p.form.Legend.Rows, row), longestLabel)
}

// margin returns the pixels that the names of the rows need.
func (p *picture) margin() int {
	pixels := leastMargin
	if p.cell >= numberedCell {
		for _, row := range p.layout.RowOrder {
			pixels = max(pixels, 16+utf8.RuneCountInString(p.rowLabel(row))*p.labelSize()*3/5)
		}
	}
	return pixels
}

// lineLabels gives the rows and columns their names, or their numbers in the input.
func (p *picture) lineLabels() {
	if p.cell < numberedCell {
		return
	}
	size := p.labelSize()
	fmt.Fprintf(p, `<g font-size="%d" fill="#555555" text-anchor="middle">`+"\n", size)
	for i, row := range p.layout.RowOrder {
		_, y := p.corner(i, 0)
		p.label(p.left-8, y+p.cell/2+size/3, `text-anchor="end"`, p.rowLabel(row))
	}
	for j, col := range p.layout.ColOrder {
		x, _ := p.corner(0, j)
		text := Shorten(bareLabel(p.form.Legend.Cols, col), max(2, p.cell*5/(3*size)))
		p.label(x+p.cell/2, gridTop-10, "", text)
	}
	p.WriteString("</g>\n")
}

// bareLabel is label without quotes, which a name that stands alone does not need.
func bareLabel(names []string, line int) string {
	if line < len(names) && names[line] != "" {
		return Printable(names[line])
	}
	return label(nil, line)
}

func (p *picture) label(x, y int, style, text string) {
	attributes := strings.TrimSpace(fmt.Sprintf(`x="%d" y="%d" %s`, x, y, style))
	fmt.Fprintf(p, "<text %s>%s</text>\n", attributes, escapeXML(text))
}

// fillCells marks the cells that hold a nonzero. Large cells get a dot each,
// and small ones a stroke for each run.
func (p *picture) fillCells() {
	height, width := p.rows.edge(p.form.Rows), p.cols.edge(p.form.Cols)
	filled := make([]bool, height*(width+1)) // an empty cell ends each row
	for row, col := range p.layout.Nonzeros {
		top, bottom := p.rows.span(row)
		left, right := p.cols.span(col)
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
	fmt.Fprintf(p, `<path transform="translate(%d %d) scale(%d)" stroke="#3a3a3a" %s d="`,
		p.left, gridTop, p.cell, style)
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
func (p *picture) writeEntries() {
	p.WriteString(`<g font-family="monospace" font-size="12" text-anchor="middle">` + "\n")
	for at, entry := range p.layout.Entries() {
		if entry != "" {
			x, y := p.corner(at/p.form.Cols, at%p.form.Cols)
			p.label(x+p.cell/2, y+p.cell/2+4, "", Shorten(entry, p.cell/8))
		}
	}
	p.WriteString("</g>\n")
}

// escapeXML also escapes the characters that XML forbids.
func escapeXML(text string) string { return html.EscapeString(Printable(text)) }

func lastRunes(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return "…" + string(runes[len(runes)-most+1:])
	}
	return text
}
