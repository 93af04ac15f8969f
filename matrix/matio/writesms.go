package matio

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix"
)

// WriteSMS writes a in the SMS format of LinBox and SpaSM. [Read] over the same
// field gives back an equal space; the format has no place to name that field.
//
// It holds rational numbers, or elements of the prime field, and no variables.
// For any other space the error matches [ErrEntries] and nothing is written. A
// fraction is written as 2/3, which not every program reads. It takes time in
// proportion to the terms.
func WriteSMS[E any](w io.Writer, a *matrix.Space[E]) error {
	if err := checkDimensions(a); err != nil {
		return public(err)
	}
	if a.Vars() > 0 {
		return public(cause(ErrEntries, "SMS has no variables, but the space has %d: write text", a.Vars()))
	}
	// The first pass finds any fault before a byte is written.
	if err := writeSMS(io.Discard, a); err != nil {
		return public(err)
	}
	return public(writeSMS(w, a))
}

func writeSMS[E any](w io.Writer, a *matrix.Space[E]) error {
	b := bufio.NewWriter(w) // keeps its first error for Flush
	rows, cols := a.Dims()
	fmt.Fprintln(b, rows, cols, "M")
	embed := embedding[E]{field: a.Field()}
	var line []byte
	count := 0
	for term := range a.Terms() {
		if count++; count > maxEntries {
			return cause(matrix.ErrTooLarge, "there are more entries than the limit of %d", maxEntries)
		}
		g, ok := embed.number(term.Coef)
		if !ok {
			return cause(ErrEntries, "entry (%d, %d): SMS cannot hold %s, which is not a rational number",
				term.Row+1, term.Col+1, expr.Excerpt(a.Field().Format(term.Coef)))
		}
		if hasTooManyDigits(g.re.Num()) || hasTooManyDigits(g.re.Denom()) {
			return fmt.Errorf("entry (%d, %d): %w", term.Row+1, term.Col+1, errTooManyDigits)
		}
		line = append(strconv.AppendInt(line[:0], int64(term.Row+1), 10), ' ')
		line = append(strconv.AppendInt(line, int64(term.Col+1), 10), ' ')
		line = append(append(line, g.re.RatString()...), '\n')
		if _, err := b.Write(line); err != nil {
			return err
		}
	}
	fmt.Fprintln(b, "0 0 0")
	return b.Flush()
}

func hasTooManyDigits(n *big.Int) bool {
	return n.BitLen() > expr.MaxDigits && len(new(big.Int).Abs(n).String()) > expr.MaxDigits
}
