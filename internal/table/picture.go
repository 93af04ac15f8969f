package table

import (
	"slices"
	"strings"
)

// picture is a formula that is drawn in two dimensions. Its lines are equally long.
//
//	 2
//	x  + 1
//	──────
//	  y
type picture [][]rune

// tallestRow bounds the lines of one formula, and so the depth of its reading.
const tallestRow = 16

func (t *Table) pictureOf(lines []span) picture {
	p, width := make(picture, len(lines)), 0
	for i, line := range lines {
		p[i] = []rune(strings.ReplaceAll(t.of(line), "\u00a0", " "))
		width = max(width, len(p[i]))
	}
	for i := range p {
		p[i] = append(p[i], slices.Repeat([]rune{' '}, width-len(p[i]))...)
	}
	return p
}

func (p picture) width() int {
	if len(p) == 0 {
		return 0
	}
	return len(p[0])
}

func (p picture) cut(top, bottom, left, right int) picture {
	part := make(picture, 0, bottom-top)
	for _, line := range p[top:bottom] {
		part = append(part, line[left:right])
	}
	return part
}

// count returns how many characters a column has.
func (p picture) count(col int) (n int) {
	for _, line := range p {
		if line[col] != ' ' {
			n++
		}
	}
	return n
}

// pieces returns the ranges of columns between gaps that are at least two wide.
func (p picture) pieces() (list []span) {
	for col := range p.width() {
		if p.count(col) == 0 {
			continue
		}
		if len(list) == 0 || col-list[len(list)-1].end >= 2 {
			list = append(list, span{start: col})
		}
		list[len(list)-1].end = col + 1
	}
	return list
}

// barEnd returns where the run of dashes that begins at a place ends.
func (p picture) barEnd(row, col int) int {
	for col < p.width() && (p[row][col] == '-' || p[row][col] == '─') {
		col++
	}
	return col
}

// isBar tells the start of a fraction's bar from a minus sign: it has something
// above and below it, and no operand touches it.
func (p picture) isBar(row, col int) bool {
	if row == 0 || row == len(p)-1 || col > 0 && p[row][col-1] == p[row][col] {
		return false
	}
	end := p.barEnd(row, col)
	hasInk := func(line []rune) bool { return strings.TrimSpace(string(line[col:end])) != "" }
	free := p[row][col] == '─' || end == p.width() || strings.ContainsRune(" *)", p[row][end])
	return free && hasInk(p[row-1]) && hasInk(p[row+1])
}

// mayBeMinus reports whether a lone dash has an operand after it.
func (p picture) mayBeMinus(row, col int) bool {
	after := string(p[row][col+1 : min(col+3, p.width())])
	return p[row][col] == '-' && p.barEnd(row, col) == col+1 && strings.TrimSpace(after) != ""
}

// baseline returns the line on which the formula begins, or −1 if it is empty.
func (p picture) baseline() int {
	for col := range p.width() {
		best, longest := -1, -1
		for row := range p {
			length := 0
			if p.isBar(row, col) {
				length = p.barEnd(row, col) - col
			}
			if p[row][col] != ' ' && length > longest {
				best, longest = row, length
			}
		}
		if best >= 0 {
			return best
		}
	}
	return -1
}

// formula writes the picture on one line. It goes along the baseline, where it
// may meet a character, a bar, or a gap with an exponent above it.
func (p picture) formula() (text string, ok bool) {
	base := p.baseline()
	if base < 0 {
		return "", false
	}
	var b strings.Builder
	for col := 0; col < p.width(); {
		end := col + 1
		switch {
		case p.isBar(base, col):
			end = p.barEnd(base, col)
			above, okAbove := p.cut(0, base, col, end).formula()
			below, okBelow := p.cut(base+1, len(p), col, end).formula()
			if !okAbove || !okBelow {
				return "", false
			}
			b.WriteString("((" + above + ")/(" + below + "))")
		case p[base][col] == ' ' && p.count(col) > 0:
			for end < p.width() && p[base][end] == ' ' && (p.count(end) > 0 || p.resumes(base, end)) {
				end++
			}
			exponent, ok := p.cut(0, base, col, end).formula()
			if !ok || p.cut(base, len(p), col, end).baseline() >= 0 || col == 0 || p[base][col-1] == ' ' {
				return "", false
			}
			b.WriteString("^(" + exponent + ")")
		case p.count(col) > 1:
			return "", false
		default:
			b.WriteRune(p[base][col])
		}
		col = end
	}
	return strings.TrimSpace(b.String()), true
}

// resumes reports whether an exponent goes on after an empty column, as n + 1 does.
func (p picture) resumes(base, col int) bool {
	return col+1 < p.width() && p[base][col+1] == ' ' && p.count(col+1) > 0
}
