package completion

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
)

// maxDIMACS bounds the text, in bytes of UTF-8. Tests lower it.
var maxDIMACS int64 = 64 << 20

// ReadDIMACS reads a formula in DIMACS CNF: a header "p cnf VARIABLES CLAUSES",
// and then clauses of any length, each a list of literals that ends in 0.
//
// A line that starts with c or # is a comment. A clause may span lines, or share
// one. A % ends the formula, as in the files of SATLIB. The text may be UTF-8 or
// UTF-16, with any line ends. Both counts are checked, and the last clause needs
// its 0, so that a file that was cut short is never read as another formula.
//
// The error for a fault in the text wraps a [*ParseError], and matches
// [ErrSyntax]. Past 64 MiB, or 10,000,000 variables or clauses, the error
// matches [matrix.ErrTooLarge].
func ReadDIMACS(r io.Reader) (*CNF, error) {
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	var d dimacs
	for line := range strings.Lines(text) {
		d.line++
		if err := d.readLine(strings.TrimFunc(line, isBlank)); err != nil {
			return nil, lineError(d.line, err)
		}
	}
	if err := d.finish(); err != nil {
		return nil, lineError(max(d.line, 1), err)
	}
	return d.cnf, nil
}

func readText(r io.Reader) (string, error) {
	if r == nil {
		return "", errors.New("completion: the reader is nil")
	}
	var text []byte
	decoded, err := table.Decode(r)
	if err == nil {
		text, err = io.ReadAll(io.LimitReader(decoded, maxDIMACS+1))
	}
	line := 1 + bytes.Count(text, []byte("\n"))
	switch {
	case errors.Is(err, table.ErrBinary):
		return "", lineError(line, err)
	case err != nil:
		return "", fmt.Errorf("completion: reading DIMACS: %w", err)
	case int64(len(text)) > maxDIMACS:
		return "", lineError(line, fmt.Errorf("%w: the text is longer than %d bytes", matrix.ErrTooLarge, maxDIMACS))
	}
	return string(text), nil
}

// isBlank also takes the marks that editors leave unseen: a byte-order mark, a
// space of no width, and the end-of-file character of DOS.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a'
}

// dimacs is the state of the reader.
type dimacs struct {
	cnf      *CNF // nil before the header
	promised int  // clauses
	line     int
	open     []int // the literals of the clause being read
	ended    bool  // by %
}

func syntax(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrSyntax, fmt.Sprintf(format, args...))
}

func (d *dimacs) readLine(line string) error {
	switch {
	case line == "" || strings.IndexByte("cC#", line[0]) >= 0:
		return nil
	case line[0] == 'p' || line[0] == 'P':
		return d.readHeader(line)
	case d.cnf == nil:
		return syntax(`%s comes before the header "p cnf VARIABLES CLAUSES", and a comment starts with c`, expr.Excerpt(line))
	}
	for word := range strings.FieldsFuncSeq(line, isBlank) {
		if err := d.readWord(word); err != nil {
			return err
		}
	}
	return nil
}

func (d *dimacs) readHeader(line string) error {
	if d.cnf != nil {
		return syntax("%s follows the header, and a file has only one", expr.Excerpt(line))
	}
	var words []string
	for word := range strings.FieldsFuncSeq(line, isBlank) {
		if words = append(words, word); len(words) > 4 {
			break
		}
	}
	if len(words) != 4 || len(words[0]) != 1 || !strings.EqualFold(words[1], "cnf") {
		return syntax(`the header is %s, not "p cnf VARIABLES CLAUSES"`, expr.Excerpt(line))
	}
	var counts [2]int
	for k, what := range []string{"variables", "clauses"} {
		count, err := strconv.ParseUint(words[2+k], 10, 64)
		if errors.Is(err, strconv.ErrSyntax) {
			return syntax("the number of %s is %s", what, expr.Excerpt(words[2+k]))
		}
		if count > maxCNF {
			return fmt.Errorf("%w: the header has %s %s, and the limit is %d", matrix.ErrTooLarge, expr.Excerpt(words[2+k]), what, maxCNF)
		}
		counts[k] = int(count)
	}
	d.cnf, d.promised = &CNF{Vars: counts[0]}, counts[1]
	return nil
}

func (d *dimacs) readWord(word string) error {
	if word == "%" {
		d.ended = true
		return nil
	}
	digits := word
	if sign, size := utf8.DecodeRuneInString(word); expr.Operator(sign) == '-' && size > 1 {
		digits = "-" + word[size:]
	}
	literal, err := strconv.Atoi(digits)
	switch {
	case d.ended && (err != nil || literal != 0):
		return syntax("%s follows the %% that ends the formula", expr.Excerpt(word))
	case errors.Is(err, strconv.ErrSyntax) || literal == 0 && digits[0] == '-':
		return syntax("%s is not a literal: those are whole numbers with spaces between them", expr.Excerpt(word))
	case literal > d.cnf.Vars || literal < -d.cnf.Vars:
		return syntax("the literal %s is past the header's %d variables", expr.Excerpt(word), d.cnf.Vars)
	case d.ended:
	case len(d.cnf.Clauses) == d.promised:
		return syntax("there are more than the header's %d clauses", d.promised)
	case literal == 0:
		d.cnf.Clauses, d.open = append(d.cnf.Clauses, slices.Clone(d.open)), d.open[:0]
	default:
		d.open = append(d.open, literal)
	}
	return nil
}

func (d *dimacs) finish() error {
	switch {
	case d.cnf == nil:
		return syntax(`there is no header "p cnf VARIABLES CLAUSES"`)
	case len(d.open) > 0:
		return syntax("clause %d does not end in 0: the file may be cut short", len(d.cnf.Clauses)+1)
	case len(d.cnf.Clauses) < d.promised:
		return syntax("there are %d clauses, and the header has %d: the file may be cut short", len(d.cnf.Clauses), d.promised)
	}
	return nil
}

func lineError(line int, cause error) error {
	return fmt.Errorf("completion: %w", &ParseError{Line: line, Err: cause})
}
