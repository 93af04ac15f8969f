// Package report puts answers into words and pictures for people. Rows and
// columns count from 0 in its arguments, and from 1 in what it writes.
package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Printable escapes all that a terminal would not show as it is: line breaks,
// control sequences, marks that reorder or hide text, and bytes that are not UTF-8.
func Printable(text string) string {
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		piece := text[:size]
		if !strconv.IsPrint(r) || r == utf8.RuneError && size == 1 {
			piece = strings.Trim(strconv.Quote(piece), `"`)
		}
		b.WriteString(piece)
		text = text[size:]
	}
	return b.String()
}

// Name returns a user's name for something, cut short if it is long. Unless it
// is one plain word it is quoted, so that it cannot pass for our own text.
func Name(name string) string {
	const longest = 60
	name = Shorten(name, longest)
	if name == "" || strings.ContainsAny(name, ` ,;:"\`) || Printable(name) != name {
		return strconv.Quote(name)
	}
	return name
}

// Shorten returns the start of a text, in at most so many characters.
func Shorten(text string, most int) string {
	count, cut := 0, 0
	for at := range text {
		if count++; count == most {
			cut = at
		} else if count > most {
			return text[:cut] + "…"
		}
	}
	return text
}

// Runs writes ascending positions as "1-4, 7, 8", or by their labels if there
// are any, in at most so many items. It reports whether that was all.
func Runs(positions []int, labels []string, most int) (text string, whole bool) {
	if len(positions) == 0 {
		return "none", true
	}
	var items []string
	for len(positions) > 0 && len(items) < most {
		first, length := positions[0], 1
		for labels == nil && length < len(positions) && positions[length] == first+length {
			length++
		}
		if length < 3 {
			items, positions = append(items, label(labels, first)), positions[1:]
		} else {
			items, positions = append(items, fmt.Sprintf("%d-%d", first+1, first+length)), positions[length:]
		}
	}
	if text = strings.Join(items, ", "); len(positions) > 0 {
		return fmt.Sprintf("%s and %d more", text, len(positions)), false
	}
	return text, true
}

func label(labels []string, position int) string {
	if labels == nil {
		return strconv.Itoa(position + 1)
	}
	return Name(labels[position])
}

// Grid lays a matrix out in right-aligned columns, with its labels if it has any.
// It returns nothing if that would not fit in so many characters a line.
func Grid(rows, cols int, legend Legend, entry func(i, j int) string, width int) (lines []string) {
	var cells [][]string
	for i := -1; i < rows; i++ {
		var line []string
		for j := -1; j < cols; j++ {
			switch {
			case i < 0 && legend.Cols == nil, j < 0 && legend.Rows == nil:
			case i < 0 && j < 0:
				line = append(line, "")
			case i < 0:
				line = append(line, label(legend.Cols, j))
			case j < 0:
				line = append(line, label(legend.Rows, i))
			default:
				line = append(line, Printable(Shorten(entry(i, j), width)))
			}
		}
		if line != nil {
			cells = append(cells, line)
		}
	}
	widths := make([]int, cols+1)
	for _, line := range cells {
		for j, cell := range line {
			widths[j] = max(widths[j], utf8.RuneCountInString(cell))
		}
	}
	for _, line := range cells {
		for j, cell := range line {
			line[j] = fmt.Sprintf("%*s", widths[j], cell)
		}
		text := strings.Join(line, "   ")
		if utf8.RuneCountInString(text) > width {
			return nil
		}
		lines = append(lines, text)
	}
	return lines
}
