package table

import (
	"bufio"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/edmonds/edmonds/internal/expr"
)

// Format is a kind of matrix file. All but Text hold numbers only, and package
// matio reads them.
type Format string

// The formats, each as a message names it.
const (
	Text   Format = "text"
	Market Format = "Matrix Market"
	SMS    Format = "SMS"
	Alist  Format = "alist"
	Boeing Format = "Rutherford–Boeing or Harwell–Boeing"
)

// Input is a decoded file whose format is known, and of which nothing is read.
type Input struct {
	io.Reader
	Format Format
	Before int // lines that precede a Matrix Market banner
	Budget Budget

	size int64     // in bytes, or 0; only a guess
	gzip *unpacker // nil unless the file is packed
}

// Sniff passes r through [Decode], and tells the format by its first lines.
// If r is an Input already, it is returned as it is.
func Sniff(r io.Reader) (*Input, error) {
	if in, ok := r.(*Input); ok {
		return in, nil
	}
	const headBytes, bannerBytes = 1 << 14, 1 << 12
	decoded, gzip, err := decode(r)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReaderSize(decoded, headBytes)
	head, err := buffered.Peek(headBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	in := &Input{Reader: buffered, Format: Text, Budget: BudgetOf(r), size: SizeOf(r), gzip: gzip}
	whole := len(head) < headBytes
	if found := banner.Find(head[:min(len(head), bannerBytes)]); found != nil {
		in.Format, in.Before = Market, strings.Count(string(found), "\n")
	} else if boeingHeader.Match(head) {
		in.Format = Boeing
	} else if lines := wordsByLine(string(head)); isSMS(lines, whole) {
		in.Format = SMS
	} else if isAlist(lines, whole) {
		in.Format = Alist
	}
	return in, nil
}

// PackedBytes returns how much of a gzip file has been read, and 0 for any
// other file.
func (in *Input) PackedBytes() int64 {
	if in.gzip == nil {
		return 0
	}
	return in.gzip.packed.bytes
}

var (
	// Blank lines and comments may come before a Matrix Market banner.
	banner = regexp.MustCompile(`(?i)^(?:[\s\pZ\x{feff}]*[%#].*\n)*?[\s\pZ\x{feff}]*%+[ \t]*` +
		`Matrix(?:Market[\s\pZ]+| Market\s+)(?:matrix|vector)\b|^\s*%%MatrixMarket`)
	// A title, the counts of lines, the type with the sizes, and Fortran formats.
	boeingHeader = regexp.MustCompile(`^\s*.*\n[ \t]*\d+(?:[ \t]+\d+){2,4}[ \t]*\n` + typeLine + `\n[ \t]*\(`)
	boeingType   = regexp.MustCompile(`^` + typeLine + `$`)
)

const typeLine = `[ \t]*(?i:[rcipq][suhzr][ae])(?:[ \t]+\d+){3,4}[ \t]*`

// IsBoeingType reports whether a line is the third of a Harwell–Boeing header.
func IsBoeingType(line string) bool { return boeingType.MatchString(line) }

// IsBlank is true of white space, and of the marks that editors leave unseen.
func IsBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a'
}

// IsNotFinite reports whether a word is an infinity or a NaN.
func IsNotFinite(word string) bool {
	word = strings.ToLower(strings.TrimLeft(word, "+-−"))
	return word == "inf" || word == "infinity" || word == "nan" || word == "∞"
}

// wordsByLine returns the words of each line that has any before a comment.
func wordsByLine(text string) (lines [][]string) {
	for line := range strings.Lines(text) {
		if at := strings.IndexAny(line, "#%"); at >= 0 {
			line = line[:at]
		}
		if words := strings.FieldsFunc(line, IsBlank); len(words) > 0 {
			lines = append(lines, words)
		}
	}
	return lines
}

// wholeNumbers returns the values of words, or nil unless all are digits. A
// number that overflows is returned as the largest int.
func wholeNumbers(words []string) []int {
	numbers := make([]int, len(words))
	for i, word := range words {
		n, err := strconv.ParseUint(word, 10, strconv.IntSize-1)
		if errors.Is(err, strconv.ErrSyntax) {
			return nil
		}
		numbers[i] = int(n)
	}
	return numbers
}

// isSMS looks for a first line such as "3 4 M". That could also be a row with a
// variable, so a short file must end with "0 0 0" or look cut short.
func isSMS(lines [][]string, whole bool) bool {
	if len(lines) == 0 || len(lines[0]) != 3 {
		return false
	}
	size, letter := wholeNumbers(lines[0][:2]), lines[0][2]
	if size == nil || len(letter) != 1 || !strings.Contains("MIRPmirp", letter) {
		return false
	}
	if whole && slices.ContainsFunc(slices.Concat(lines[1:]...), expr.IsName) {
		return false // a table with more variables
	}
	if !whole || slices.ContainsFunc(lines, func(words []string) bool { return strings.Join(words, " ") == "0 0 0" }) {
		return letter == "M" || allPlaces(lines[1:min(2, len(lines))], size)
	}
	return letter == "M" && allPlaces(lines[1:], size)
}

// allPlaces reports whether each line is a place within the size, and a number.
func allPlaces(lines [][]string, size []int) bool {
	for _, words := range lines {
		place := wholeNumbers(words[:min(2, len(words))])
		if len(place) != 2 || len(words) > 3 || place[0] > size[0] || place[1] > size[1] {
			return false
		}
		if len(words) == 3 && strings.Trim(words[2], "+-0123456789/.eE") != "" {
			return false
		}
	}
	return true
}

// isAlist looks for the two sizes, the two largest weights, and then the weight
// of each column. Such lines are not the rows of a table, unless both sizes are 2.
func isAlist(lines [][]string, whole bool) bool {
	if len(lines) < 3 {
		return false
	}
	size, most, weights := wholeNumbers(lines[0]), wholeNumbers(lines[1]), wholeNumbers(lines[2])
	if len(size) != 2 || len(most) != 2 || weights == nil || slices.Max(weights) > most[0] {
		return false
	}
	if len(weights) == 2 {
		ragged := slices.ContainsFunc(lines[:len(lines)-1], func(words []string) bool { return len(words) != 2 })
		return size[0] == 2 && ragged && len(lines) > 4 && len(lines[3]) == size[1] && most[0] <= size[1]
	}
	const fewestIfWrapped = 8
	return len(weights) == size[0] && (len(lines) > 3 || !whole) ||
		fewestIfWrapped <= len(weights) && len(weights) <= size[0]
}
