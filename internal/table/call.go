package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

var (
	keyword     = regexp.MustCompile(`^(\w+)\s*(?:=>|->|:=|=)\s*`)
	listOfSizes = regexp.MustCompile(`^(?:\d+L?|c?[(\[]\s*\d+\s*,\s*\d+\s*[)\]])$`)
	digitRun    = regexp.MustCompile(`\b\d+`)
)

// call gathers what the arguments of one call say.
type call struct {
	*program
	name         string
	start, depth int

	grids      []span
	sizes      []int // the arguments that are whole numbers
	rows, cols int   // from keywords; 0 if not stated
	byColumns  bool  // a flat list goes down the columns
	byRows     bool  // a keyword says that it does not
	numberType string
	labels     [2][]string
}

// checkName decides what the name before a bracket does to the matrix.
func (c *call) checkName(bracket span) error {
	if r, ok := c.ring(c.name, c.start); ok {
		return c.over(r)
	}
	switch {
	case keepsMatrix(c.name), c.text[bracket.start] == '[' && elementType.MatchString(c.name):
		return nil
	case c.text[bracket.start] == '[' && c.has(semicolons|newlines, c.inside(bracket)) &&
		!strings.HasPrefix(c.of(c.trim(c.inside(bracket))), "{"): // only a type is written so
		return c.over(ring{undefined: c.name, offset: c.start})
	}
	return faultAt(c.start, fault.ErrAmbiguous,
		"the function %s may change the matrix: paste its result, or remove the call", expr.Excerpt(c.name))
}

// over records the ring that the call states.
func (c *call) over(r ring) error {
	if c.passed != nil && c.passed.field != "" && r.field != "" && c.passed.field != r.field {
		return faultAt(c.start, fault.ErrAmbiguous, "the matrix is said to be over both %s and %s: remove one",
			c.passed.field, r.field)
	}
	if r.sizes != nil {
		c.sizes = r.sizes
	}
	if r.offset = c.start; c.passed == nil || c.passed.field == "" {
		c.passed = &r
	}
	return nil
}

// read sorts the arguments, and then reads the grid among them.
func (c *call) read(arguments span) error {
	for argument := range c.split(arguments, commas) {
		if len(c.grids) > MaxWritten {
			return faultAt(argument.start, fault.ErrTooLarge, "there are more than %d rows", MaxWritten)
		}
		if err := c.argument(argument); err != nil {
			return err
		}
	}
	if err := c.readGrids(); err != nil {
		return err
	}
	if err := c.checkType(); err != nil {
		return err
	}
	if err := c.applyShape(); err != nil {
		return err
	}
	return c.setLabels(c.labels[0], c.labels[1], &c.grid, c.start)
}

func (c *call) argument(s span) error {
	text := c.of(s)
	if found := keyword.FindStringSubmatch(c.head(s)); found != nil {
		return c.keyword(s, strings.ToLower(found[1]), span{s.start + len(found[0]), s.end})
	}
	r, isRing := c.ring(text, s.start)
	switch {
	case text == "":
	case text[0] != '[' && text[0] != 'c' && listOfSizes.MatchString(text):
		c.sizes = append(c.sizes, sizesIn(text)...)
	case isRing:
		return c.over(r)
	case expr.IsName(text) && len(c.grids) == 0:
		return c.over(ring{undefined: text})
	case c.beginsGrid(s), strings.HasPrefix(text, "c("), len(c.grids) == 0 && c.unquote(s) != s:
		c.grids = append(c.grids, s)
	default:
		return c.refuse(s)
	}
	return nil
}

func (c *call) refuse(argument span) error {
	return faultAt(argument.start, fault.ErrAmbiguous,
		"the argument %s may change the matrix: paste the matrix that results, or remove it",
		expr.Excerpt(c.of(argument)))
}

func (c *call) keyword(whole span, key string, value span) error {
	text := c.of(value)
	var sizes []int
	if listOfSizes.MatchString(text) {
		sizes = sizesIn(text)
	}
	is := func(keys string) bool { return slices.Contains(strings.Fields(keys), key) }
	switch {
	case is("nrow nrows rows") && len(sizes) == 1:
		c.rows = sizes[0]
	case is("ncol ncols cols") && len(sizes) == 1:
		c.cols = sizes[0]
	case is("shape dim size") && len(sizes) == 2:
		c.rows, c.cols = sizes[0], sizes[1]
	case is("byrow") && slices.Contains([]string{"T", "TRUE", "F", "FALSE"}, text):
		c.byRows = text[0] == 'T'
	case is("data entries rows object") && (c.beginsGrid(value) || strings.HasPrefix(text, "c(")):
		c.grids = append(c.grids, value)
	case is("index columns") && strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]"):
		c.labels[strings.Count(key, "columns")] = c.texts(span{value.start + 1, value.end - 1}, commas)
	case is("dtype datatype"):
		c.numberType = strings.ToLower(text)
	case is("storage") && (text == "rectangular" || text == "sparse"):
	case is("modulus ring base_ring domain field"):
		if key == "modulus" {
			text = "ZZ/" + text
		}
		r, ok := c.ring(text, value.start)
		if !ok {
			return c.refuse(whole)
		}
		return c.over(r)
	case !slices.Contains(storageKeywords, key):
		return c.refuse(whole)
	}
	return nil
}

// narrowTypes has, by a part of its name, each type that would change some numbers.
var narrowTypes = []struct {
	name    string
	changes *regexp.Regexp
}{
	{"int", regexp.MustCompile(`\.\d*[1-9]|\d/|\d[eE]-`)},
	{"uint", regexp.MustCompile(`-`)},
	{"bool", regexp.MustCompile(`[2-9-]|1\d|\.0*1`)},
}

func (c *call) checkType() error {
	for _, narrow := range narrowTypes {
		if !strings.Contains(c.numberType, narrow.name) {
			continue
		}
		if at := narrow.changes.FindStringIndex(c.of(c.grids[0])); at != nil {
			return faultAt(c.grids[0].start+at[0], fault.ErrAmbiguous,
				"the type %s would change this number: remove the type, or write the number that results",
				expr.Excerpt(c.numberType))
		}
	}
	return nil
}

// sizesIn returns the whole numbers in text. One that overflows is the largest int.
func sizesIn(text string) (sizes []int) {
	for _, run := range digitRun.FindAllString(text, -1) {
		size, _ := strconv.Atoi(run)
		sizes = append(sizes, size)
	}
	return sizes
}

// readGrids sets c.grid from the one grid among the arguments.
func (c *call) readGrids() (err error) {
	if len(c.grids) == 0 {
		return faultAt(c.start, fault.ErrSyntax, "this call has no entries written out: paste the matrix that it gives")
	}
	first := c.grids[0]
	if inner := c.unquote(first); len(c.grids) == 1 && inner != first && !c.beginsGrid(inner) {
		c.grid, err = c.enclosed(inner) // as in matrix('1 2; 3 4')
		return err
	}
	if len(c.grids) == 1 && !strings.HasPrefix(c.of(first), "c(") {
		rest, err := c.value(c.unquote(first), c.depth+1)
		if rest = c.trim(rest); err == nil && rest.start < rest.end {
			return c.refuse(rest)
		}
		return err
	}
	// Maxima and R give each row as an argument; R also gives one flat list.
	if len(c.grids) > 1 && c.name != "matrix" && c.name != "rbind" {
		return c.refuse(c.grids[1])
	}
	rows := make([]span, len(c.grids))
	for i, grid := range c.grids {
		if c.text[grid.start] == 'c' {
			c.byColumns = c.name != "rbind"
			grid.start++
		}
		if grid.start == grid.end || !strings.ContainsRune("([", rune(c.text[grid.start])) {
			return c.refuse(grid)
		}
		if rows[i] = c.inside(grid); rows[i].end+1 != grid.end {
			return c.refuse(grid)
		}
	}
	c.grid, err = c.choose(layout{rows: rows, by: commas, bracketed: true})
	return err
}

// applyShape folds a flat list into the stated shape, or holds a grid against it.
func (c *call) applyShape() (err error) {
	height, width := len(c.grid.rows), c.grid.cols
	flat := height == 1 && c.grid.listed == nil
	rows, cols := c.rows, c.cols
	switch {
	case len(c.sizes) > 2, len(c.sizes) > 0 && rows+cols > 0, slices.Contains(c.sizes, 0):
		return faultAt(c.start, fault.ErrAmbiguous, "the numbers in this call are not a shape: remove them")
	case len(c.sizes) == 2:
		rows, cols = c.sizes[0], c.sizes[1]
	case len(c.sizes) == 1 && flat && c.name != "matrix" && c.sizes[0]*c.sizes[0] != width:
		return faultAt(c.start, fault.ErrAmbiguous, "%d may count the rows or the columns: state both", c.sizes[0])
	case len(c.sizes) == 1:
		rows = c.sizes[0]
	case rows+cols == 0:
		return nil
	}
	count := height * width
	if rows == 0 {
		rows = count / cols
	} else if cols == 0 {
		cols = count / rows
	}
	if rows == height && cols == width {
		return nil
	}
	if !flat || rows == 0 || count%rows != 0 || count/rows != cols {
		return faultAt(c.start, fault.ErrShape, "the shape that is stated does not fit %s in %d×%d",
			entries(count), height, width)
	}
	list := slices.Collect(c.cells(&c.grid, c.grid.rows[0]))
	if c.byColumns && !c.byRows {
		down := slices.Clone(list)
		for k, cell := range down {
			list[k%rows*cols+k/rows] = cell
		}
	}
	c.grid = c.listedLayout(list, cols)
	return nil
}
