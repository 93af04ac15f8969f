package matio

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
)

// boeingReader reads the Harwell–Boeing format of Duff, Grimes and Lewis, and its
// successor, Rutherford–Boeing. After a header come the start of each column,
// the row of each entry, and the values, each in a Fortran format of its own.
type boeingReader struct {
	*fileReader
	count      int // of entries
	rightSides bool
	formats    []fortranFormat

	// The section that is being read.
	format fortranFormat
	left   int      // numbers in it that are on later lines
	fields [][2]int // where the numbers of the current line are, that are not yet read
	buffer [][2]int
}

// fortranFormat is a format such as (16I5) or (1P,4E20.12).
type fortranFormat struct {
	perLine, width int
	places         int // after the point, in a number that has none
	scale          int // the power of ten that divides a number with no exponent
}

var (
	parenthesised = regexp.MustCompile(`\((?:[^()]|\([^()]*\))*\)`)
	// The groups are the scale, the repeat count, the width and the places.
	editDescriptor = regexp.MustCompile(
		`^\((?:(-?\d{1,2})P,?)?(\d{0,4})\(?(?:1P,?)?(?:I|ES|EN|[EDFG])(\d{1,4})(?:\.(\d{1,3}))?(?:E\d)?\)?\)$`)
	// Fortran leaves out the letter of a long exponent, as in 1.5-120.
	bareExponent = regexp.MustCompile(`([\d.])([-+]\d+)$`)
)

func (m *fileReader) readBoeing() error {
	b := &boeingReader{fileReader: m}
	if err := b.readHeader(); err != nil {
		return err
	}
	starts, err := b.readStarts()
	if err != nil {
		return err
	}
	rows, err := b.readRows()
	if err != nil {
		return err
	}
	if err := b.readValues(starts, rows); err != nil {
		return err
	}
	if b.rightSides {
		for m.scan() { // to the end, where gzip has its checksum
		}
		return nil
	}
	return m.endOfFile("there is more after the %d entries that the header calls for", b.count)
}

func (b *boeingReader) readHeader() error {
	// The title may be blank, so the counts of lines are found from the type.
	var counts []string
	for b.nextLine() && (len(counts) < 3 || !table.IsBoeingType(b.line)) {
		counts = strings.Fields(b.line)
	}
	b.rightSides = len(counts) == 5 && strings.Trim(counts[4], "0") != ""
	if err := b.readType(); err != nil {
		return err
	}
	if !b.nextLine() {
		return cutShort("the Fortran formats")
	}
	if err := b.readFormats(); err != nil {
		return err
	}
	if b.rightSides && !b.nextLine() {
		return cutShort("the type of the right-hand sides")
	}
	return nil
}

func (b *boeingReader) readType() (err error) {
	letters := strings.ToLower(b.word())
	if len(letters) != 3 {
		return cause(ErrSyntax, "expected the type of the matrix, such as RUA")
	}
	if letters[2] == 'e' {
		return cause(ErrSyntax,
			"the type %s is a list of finite elements, which is not read: assemble the matrix first",
			b.current())
	}
	b.values = map[byte]string{'r': "real", 'c': "complex", 'i': "integer", 'p': "pattern", 'q': "pattern"}[letters[0]]
	b.symmetry = map[byte]symmetry{'s': symmetric, 'z': skewSymmetric, 'h': hermitian}[letters[1]]
	if letters[0] == 'q' && b.opts.Entries != Generic && b.opts.Entries != Skew {
		b.noteOnce("the type says that the values are in another file; each entry was read as 1")
	}
	if err := b.readShape(); err != nil {
		return err
	}
	b.count, err = b.bounded("number of entries", maxEntries)
	return err
}

func (b *boeingReader) readFormats() error {
	needed := 3
	if b.values == "pattern" {
		needed = 2
	}
	for _, at := range parenthesised.FindAllStringIndex(b.line, needed) {
		b.start, b.end = at[0], at[1]
		text := strings.ToUpper(strings.ReplaceAll(b.line[b.start:b.end], " ", ""))
		var numbers [4]int
		found := editDescriptor.FindStringSubmatch(text)
		for i := 1; i < len(found); i++ {
			numbers[i-1], _ = strconv.Atoi(found[i]) // 0 if it is left out
		}
		format := fortranFormat{scale: numbers[0], perLine: max(1, numbers[1]), width: numbers[2], places: numbers[3]}
		if format.width == 0 {
			return cause(ErrSyntax,
				"the Fortran format %s is not of a form such as (16I5) or (1P,4E20.12)", b.current())
		}
		if strings.Contains(text, "(1P") {
			format.scale = 1
		}
		if strings.Contains(text, "I") {
			format.places, format.scale = 0, 0
		}
		b.formats = append(b.formats, format)
	}
	if len(b.formats) < needed {
		return cause(ErrSyntax, "expected %d Fortran formats on this line, found %d", needed, len(b.formats))
	}
	return nil
}

// begin starts a section of that many numbers.
func (b *boeingReader) begin(section, count int) {
	b.format, b.left, b.fields = b.formats[section], count, nil
}

// next returns the next number of the section.
func (b *boeingReader) next(what string) (string, error) {
	if len(b.fields) == 0 {
		if err := b.nextData("the last " + what); err != nil {
			return "", err
		}
		if err := b.cutLine(min(b.left, b.format.perLine)); err != nil {
			return "", err
		}
		b.left -= len(b.fields)
	}
	b.start, b.end = b.fields[0][0], b.fields[0][1]
	b.fields = b.fields[1:]
	return strings.TrimSpace(b.line[b.start:b.end]), nil
}

// cutLine finds the count numbers of a line. Some programs do not keep to the
// width that they state, so spaces decide if they give the right count.
// Otherwise the numbers touch, or have spaces in them, and the width decides.
func (b *boeingReader) cutLine(count int) error {
	b.buffer = b.buffer[:0]
	for len(b.buffer) <= count && b.word() != "" {
		b.buffer = append(b.buffer, [2]int{b.start, b.end})
	}
	if len(b.buffer) != count {
		width, length := b.format.width, len(strings.TrimRightFunc(b.line, table.IsBlank))
		// Past column 72, a punched card may have its serial number.
		if length <= (count-1)*width || length > count*width && (length < 73 || length > 80) {
			b.start = 0
			return cause(ErrSyntax, "expected %d numbers of %d characters each on this line", count, width)
		}
		b.buffer = b.buffer[:0]
		for at := 0; at < count*width; at += width {
			b.buffer = append(b.buffer, [2]int{at, min(at+width, length)})
		}
	}
	b.fields = b.buffer
	return nil
}

// readStarts returns the number of entries before each column, and in all.
func (b *boeingReader) readStarts() (starts []int32, err error) {
	const what = "column pointer"
	b.begin(0, b.cols+1)
	for col := range b.cols + 1 {
		word, err := b.next(what)
		if err != nil {
			return nil, err
		}
		start, err := index(word, what, b.count+1)
		switch {
		case err != nil:
			return nil, err
		case col == 0 && start != 0, col > 0 && start < int(starts[col-1]), col == b.cols && start != b.count:
			return nil, cause(ErrSyntax, "the column pointers must rise from 1 to %d, but number %d is %d",
				b.count+1, col+1, start+1)
		}
		starts = append(starts, int32(start))
	}
	return starts, nil
}

func (b *boeingReader) readRows() (rows []int32, err error) {
	const what = "row index"
	b.begin(1, b.count)
	for range b.count {
		word, err := b.next(what)
		if err != nil {
			return nil, err
		}
		row, err := index(word, what, b.rows)
		if err == nil && len(rows)%sampleLines == 0 {
			err = b.checkPacked(len(rows))
		}
		if err != nil {
			return nil, err
		}
		rows = append(rows, int32(row))
	}
	return rows, nil
}

func (b *boeingReader) readValues(starts, rows []int32) (err error) {
	if err := b.budget.Reserve(int64(len(rows)) * (bytesPerEntry + bytesPerTerm)); err != nil {
		return err
	}
	b.entries = slices.Grow(b.entries, len(rows))
	switch b.values {
	case "complex":
		b.begin(2, 2*b.count)
	case "real", "integer":
		b.begin(2, b.count)
	}
	for col := range b.cols {
		for _, row := range rows[starts[col]:starts[col+1]] {
			v := value{digits: 1}
			if b.values != "pattern" {
				if v, err = b.readValue(); err != nil {
					return err
				}
			}
			e := b.entryAt(placeOf(int(row), col), b.start+1)
			e.set(v)
			if err := b.store(e, b.count); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *boeingReader) readValue() (value, error) {
	re, err := b.readReal()
	if err != nil || b.values != "complex" {
		return re, err
	}
	im, err := b.readReal()
	return b.complex(re, im), err
}

// readReal reads a number as Fortran does.
func (b *boeingReader) readReal() (value, error) {
	word, err := b.next("value")
	if err != nil {
		return value{}, err
	}
	word = strings.ReplaceAll(word, " ", "")
	d, err := expr.ParseDecimal(word)
	if err != nil {
		word = bareExponent.ReplaceAllString(word, "${1}e$2")
		if d, err = expr.ParseDecimal(word); err != nil {
			return b.number(word, "value")
		}
	}
	if !strings.ContainsAny(word, "eEdD") {
		d.Exponent -= b.format.scale
	}
	if !strings.Contains(word, ".") && b.format.places > 0 && strings.Trim(d.Digits, "0") != "" {
		d.Exponent -= b.format.places
		b.noteOnce("a value has no point, so its last digits were read as decimals, as the Fortran format says; " +
			"write the point if it is an integer")
	}
	return b.accept(d)
}
