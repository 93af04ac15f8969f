//go:build thorough

package matio_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestEndlessGzip(t *testing.T) {
	testutil.Slow(t) // It unpacks millions of lines.
	for head, line := range map[string]string{
		"9 9 M\n": "1 1 1\n",
		mm + "array complex general\n10000 10000\n": "1 1\n",
		realGeneral: "%" + strings.Repeat(" ", 1000) + "\n",
		alistHead:   "0" + strings.Repeat(" ", 1000) + "\n",
		"":          "1 2 3\n",
		boeing("3 1 1 0", "pua 1 1 99999999 0", "(2I10) (8I2)") + " 1 100000000\n": " 1 1 1 1 1 1 1 1\n",
	} {
		tail := &endless{text: pack(strings.Repeat(line, 1<<20/len(line)))}
		_, err := matio.Read(io.MultiReader(strings.NewReader(pack(head)), tail), rationals, nil)
		if !errors.Is(err, matrix.ErrTooLarge) {
			t.Errorf("%q and then %.20q for ever: got %v", head, line, err)
		}
	}
}
