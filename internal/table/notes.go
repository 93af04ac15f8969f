package table

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/edmonds/edmonds/internal/expr"
)

// This file has the notes for a text whose documented reading is probably not
// what was meant. Each gives the cause and the cure.

func (s *survey) addNotes(names []string) {
	if !s.directives.declared {
		s.noteNames(names)
		s.noteHeadings(names)
	}
	s.noteDroppedCells()
	s.noteBitRows()
	s.noteEdgeList()
	if s.notFinite {
		s.note("an infinity or NaN was taken for an unknown that is not zero; write 0 if there is no entry")
	}
	if s.imaginary && len(names) > 0 {
		s.note("%s after a number was read as the square root of −1; for a variable write 2*%[1]s", s.unit)
	}
	if s.wrapped != nil {
		s.note("%s", WrappedNote(s.wrapped, s.field.name))
	}
	if note := s.precision.Note(s.opts.Fractions); note != "" && !s.opts.Structural {
		s.note("%s", note)
	}
}

// WrappedNote is for an integer that is not below the characteristic of a field
// such as GF(2^8).
func WrappedNote(n *big.Int, fieldName string) string {
	return fmt.Sprintf("the integer %s was read modulo the characteristic of %s, as a sum of ones: "+
		"if it is an element written by its bits or digits, as erasure codes do, use -bitpatterns "+
		"(Options.BitPatterns)",
		strings.Trim(expr.Excerpt(n.String()), `"`), fieldName)
}

// noteNames finds names that may be constants, powers, or other names.
func (s *survey) noteNames(names []string) {
	notedPower := false
	for _, name := range names {
		if plain := norm.NFKC.String(name); plain != name && s.inUse(plain) {
			s.note("%s and %s were read as two variables; if they are one, spell them alike", name, plain)
		}
		switch {
		// In a run such as g, h, i the letter is plainly a variable.
		case name == "i" && !s.inUse("h") && !s.inUse("j"), name == "I" && !s.inUse("H") && !s.inUse("J"), name == "im":
			cure := "write 1i in its place"
			if name != "i" {
				cure += ", or use -commute (package symbolic)"
			}
			s.note("%s was read as a variable, not as a constant: for the square root of −1, %s", name, cure)
		case name == "pi" || name == "Pi" || name == "π":
			s.note("%s was read as a variable, not as a constant: for the number, use -commute (package symbolic)",
				name)
		case !notedPower && s.mayBePower(name):
			notedPower = true
			base := name[:len(name)-1]
			s.note("%s was read as a variable of its own: if it is a power of %s that has lost its mark, write "+
				"%[2]s^%s",
				name, base, name[len(base):])
		}
	}
}

// mayBePower is true of x2 beside x, unless x0 or x1 shows that they are numbered.
func (s *survey) mayBePower(name string) bool {
	base, last := name[:len(name)-1], name[len(name)-1]
	if last < '2' || last > '9' || strings.TrimRight(base, "0123456789_") != base {
		return false
	}
	return s.compact || s.inUse(base) && !s.inUse(base+"0") && !s.inUse(base+"1")
}

// noteHeadings finds a first row or column that has the only variables.
func (s *survey) noteHeadings(names []string) {
	if s.layout.bracketed || s.layout.labelled || s.Rows < 2 || s.Cols < 2 {
		return
	}
	bothAreNames := s.topNames == s.Cols && s.leftNames == s.Rows && len(names) == s.Rows+s.Cols-1
	switch {
	case s.topNames == s.Cols && !s.below:
		s.note("line %d was read as a row of variables; if it has column headings, put # before it",
			s.line(s.layout.rows[0].start))
	case bothAreNames && !s.within:
		s.note("the first row and column were read as variables; if they are column and row labels, " +
			"leave the corner cell empty")
	case s.leftNames == s.Rows && (!s.beside || bothAreNames):
		s.note("the first column was read as variables; if it has row labels, remove it")
	}
}

// noteDroppedCells finds a column or a row of empty cells, which a spreadsheet
// may have saved for one of zeros.
func (s *survey) noteDroppedCells() {
	l := &s.layout
	if l.bracketed || l.by&(commas|semicolons|tabs) == 0 || len(l.rows) == 0 {
		return
	}
	const cure = "was dropped; if it stands for zeros, write 0 in it"
	mark := map[separators]string{commas: ",", semicolons: ";", tabs: "\t"}[l.by]
	isFull := func(row span) bool {
		text := strings.TrimRight(s.of(row), " ")
		return !strings.HasSuffix(strings.TrimSuffix(text, `""`), mark)
	}
	if !slices.ContainsFunc(l.rows, isFull) {
		s.note("each row ends with %s, and the empty last column %s", strconv.Quote(mark), cure)
	}
	if l.margin > 0 && l.by != tabs { // tabs also indent
		s.note("the empty first column %s", cure)
	}
	for i := 1; i < len(l.rows) && !l.labelled && l.by != tabs; i++ {
		between := s.text[l.rows[i-1].end:l.rows[i].start]
		if at := strings.Index(between, "\n"+mark); at >= 0 {
			s.note("line %d has only empty cells, and %s", s.line(l.rows[i-1].end+at+1), cure)
			return
		}
	}
}

// noteBitRows finds cells such as 0110 that are all equally long.
func (s *survey) noteBitRows() {
	length, leadingZero := 0, false
	for i := range s.layout.rows {
		for place := range s.row(i) {
			text := s.of(place)
			if length != 0 && len(text) != length || len(text) < 2 || strings.Trim(text, "01") != "" {
				return
			}
			length, leadingZero = len(text), leadingZero || text[0] == '0'
		}
	}
	if leadingZero || s.Cols == 1 && s.Rows > 1 && length > 2 {
		s.note("each run of 0s and 1s was read as one decimal number, which gives a %d×%d matrix: if they are bits, "+
			"put spaces between them, or use -bitrows (Options.BitRows)", s.Rows, s.Cols)
	}
}

// noteEdgeList finds rows that begin with two different vertices, in a table of
// two columns or, with weights, of three.
func (s *survey) noteEdgeList() {
	const sample = 1000
	l := &s.layout
	fewest := map[int]int{2: 3, 3: 6}[s.Cols]
	if fewest == 0 || s.Rows < fewest || l.labelled || l.listed != nil {
		return
	}
	if l.bracketed && s.text[l.rows[0].start-1] != '(' { // edges are tuples
		return
	}
	edges, vertices := map[[2]string]bool{}, map[string]bool{}
	largest, named := 0, 0
	for i := range min(s.Rows, sample) {
		cells := slices.Collect(s.row(i))
		edge := [2]string{s.of(cells[0]), s.of(cells[1])}
		for _, vertex := range edge {
			n, err := strconv.Atoi(vertex)
			if err != nil && expr.IsName(vertex) {
				named++
			} else if err != nil || n < 0 {
				return
			}
			largest, vertices[vertex] = max(largest, n), true
		}
		edges[edge] = edge[0] != edge[1]
	}
	rows, simple := min(s.Rows, sample), 0
	for _, isSimple := range edges {
		if isSimple {
			simple++
		}
	}
	// A short list must have no loops or repeats, and number its vertices with no gap.
	const short = 20
	likely := simple == rows && largest <= len(vertices) && named%(2*rows) == 0 ||
		rows > short && 10*simple >= 9*rows && named == 0 && 10*len(vertices) < 15*rows
	if likely && len(vertices) > 2 && len(vertices) < 2*rows {
		s.note("the text was read as a %d×%d matrix: if it lists the edges of a graph, use -edges (Options.EdgeList) "+
			"for its adjacency matrix", s.Rows, s.Cols)
	}
}
