package matio

import (
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

// edgeHeadings are the usual first words of a list that has a line of headings.
var edgeHeadings = []string{"source target", "from to", "src dst", "node1 node2", "tail head", "vertex1 vertex2"}

var (
	arrows = strings.NewReplacer("<->", " ", "->", " ", "--", " ")
	// Taken for the name of a vertex, this would hide an edge.
	twoNumbers = regexp.MustCompile(`^\d+[\s-]+\d+$`)
)

// edgeReader reads a list of edges as the adjacency matrix of a graph.
type edgeReader struct {
	*fileReader
	vertices map[string]int // numbered as they come
	words    int            // in each edge: 2, or 3 with a weight; 0 before the first
	count    int            // of the edges so far, with those of weight zero
	first    []string       // the ends of the first edge, which may be a heading
	recurs   [2]bool        // whether a later edge has each of them
}

// readEdges reads two vertices, and perhaps a weight, from each line. A closing
// bracket also ends an edge, so that [(0, 1), (1, 2)] is a list.
func (m *fileReader) readEdges() error {
	r := edgeReader{fileReader: m, vertices: map[string]int{}}
	m.values = "real"
	for {
		if err := m.nextData(""); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if strings.HasPrefix(m.line, "```") { // a code fence of Markdown
			continue
		}
		line, _, _ := strings.Cut(m.line, " #")
		if _, list, assigned := strings.Cut(line, "="); assigned && r.words == 0 {
			line = list
		}
		for edge := range strings.FieldsFuncSeq(line, endsEdge) {
			if err := r.add(edgeWords(edge)); err != nil {
				return err
			}
		}
	}
	if r.words == 0 {
		return cause(ErrSyntax, "there is no edge: the text is empty, or has only comments")
	}
	r.noteHeading()
	return r.finish()
}

func endsEdge(c rune) bool { return c == ')' || c == ']' || c == '}' }

// edgeWords splits an edge at the first of tabs, semicolons, commas and spaces
// that it has, so that a name may have a space in it.
func edgeWords(edge string) (words []string) {
	isPadding := func(c rune) bool { return table.IsBlank(c) || strings.ContainsRune(`,;([{"'`, c) }
	edge = strings.TrimFunc(arrows.Replace(edge), isPadding)
	pieces := strings.FieldsFunc(edge, table.IsBlank)
	for _, separator := range []string{"\t", ";", ","} {
		if strings.Contains(edge, separator) {
			pieces = strings.Split(edge, separator)
			break
		}
	}
	for _, piece := range pieces {
		if word := strings.TrimFunc(piece, isPadding); word != "" {
			words = append(words, word)
		}
	}
	return words
}

func (r *edgeReader) add(words []string) (err error) {
	switch {
	case len(words) == 0:
		return nil
	case len(words) < 2 || len(words) > 3:
		return cause(ErrSyntax, "an edge is two vertices and perhaps a weight, but here is %s",
			expr.Excerpt(strings.Join(words, " ")))
	case strings.ContainsAny(words[0], " -") && twoNumbers.MatchString(words[0]):
		return cause(ErrAmbiguous, "%s may be a vertex or an edge: put each edge on its own line, as two words",
			expr.Excerpt(words[0]))
	case r.words == 0 && slices.Contains(edgeHeadings, strings.ToLower(words[0]+" "+words[1])):
		return nil
	case r.words != 0 && len(words) != r.words:
		return cause(ErrSyntax, "some edges have a weight and some have none: give one to all, or to none")
	case r.count == maxEntries:
		return cause(matrix.ErrTooLarge, "there are more edges than the limit of %d", maxEntries)
	}
	r.words = len(words)
	if err := r.tally(words[:2]); err != nil {
		return err
	}
	weight := value{digits: 1}
	if len(words) == 3 {
		if weight, err = r.fraction(words[2]); err != nil {
			return err
		}
	}
	e := r.entryAt(placeOf(r.vertex(words[0]), r.vertex(words[1])), 1)
	if e.set(weight); len(r.vertices) > table.MaxDimension {
		return cause(matrix.ErrTooLarge, "there are more vertices than the limit of %d", table.MaxDimension)
	}
	return r.store(e, maxEntries)
}

// tally counts an edge, and keeps what noteHeading needs.
func (r *edgeReader) tally(ends []string) error {
	if r.count++; r.count == 1 {
		r.first = ends
		return nil
	}
	for k, name := range r.first {
		r.recurs[k] = r.recurs[k] || slices.Contains(ends, name)
	}
	if r.count%sampleLines == 0 {
		return r.checkPacked(r.count)
	}
	return nil
}

// noteHeading tells of a first edge that is probably none: two words above
// vertices that are all numbers, or the numbers of the vertices and the edges.
func (r *edgeReader) noteHeading() {
	others, words := len(r.vertices), 0
	for k := range slices.Compact(slices.Clone(r.first)) {
		if !r.recurs[k] {
			others--
		}
	}
	isWord := func(name string) bool { return strings.Trim(name, "0123456789") != "" }
	for name := range r.vertices {
		if isWord(name) {
			words++
		}
	}
	var guess string
	switch {
	case others > 0 && words == 2 && r.recurs == [2]bool{} && isWord(r.first[0]) && isWord(r.first[1]):
		guess = "is a heading"
	case r.count > 3 && r.first[0] == strconv.Itoa(others) && r.first[1] == strconv.Itoa(r.count-1):
		guess = "counts the vertices and the edges"
	default:
		return
	}
	r.opts.note("%s was read as the first edge: if it %s, put # before it",
		expr.Excerpt(strings.Join(r.first, " ")), guess)
}

func (r *edgeReader) vertex(name string) int {
	number, ok := r.vertices[name]
	if !ok {
		number = len(r.vertices)
		r.vertices[strings.Clone(name)] = number
	}
	return number
}

// finish numbers the vertices by their names, and keeps one entry for each edge,
// below the diagonal.
func (r *edgeReader) finish() error {
	names := slices.SortedFunc(maps.Keys(r.vertices), table.CompareNames)
	renumbered := make([]int, len(names))
	for number, name := range names {
		renumbered[r.vertices[name]] = number
	}
	for k, e := range r.entries {
		p := placeOf(renumbered[e.place.row()], renumbered[e.place.col()])
		r.entries[k].place = max(p, p.mirror())
	}
	r.rows, r.cols, r.symmetry = len(names), len(names), symmetric
	r.sort()
	for k := 1; k < len(r.entries); k++ {
		if a, b := r.entries[k-1], r.entries[k]; a.place == b.place && !r.equal(a.value(), b.value()) {
			r.lineNumber, r.start = int(b.line), 0
			return cause(ErrAmbiguous, "this edge has another weight on line %d: list each edge once", a.line)
		}
	}
	r.entries = slices.CompactFunc(r.entries, func(a, b entry) bool { return a.place == b.place })
	if r.opts.Labels != nil {
		r.opts.Labels(names, slices.Clone(names))
	}
	return nil
}

// equal compares two real numbers.
func (n *numbers) equal(a, b value) bool {
	return a == b || a.exponent != isNotFinite && b.exponent != isNotFinite && n.exact(a).re.Cmp(n.exact(b).re) == 0
}
