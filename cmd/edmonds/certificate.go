package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"

	library "github.com/edmonds/edmonds"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

// The formats of the certificates that rank and blocks save.
const (
	linearFormat    = "edmonds.ncrank"
	blocksFormat    = "edmonds.ncrank.blocks"
	nonlinearFormat = "edmonds.freefield"
	ordinaryFormat  = "edmonds.symbolic"
	structureFormat = "edmonds.symbolic.structure"
)

var rankFormats = []string{linearFormat, blocksFormat, nonlinearFormat, ordinaryFormat, structureFormat}

// A certificate of the wrong kind is not malformed. It answers another question.
var (
	errOnlyOneLinear = fmt.Errorf("%w: it is for another matrix: only one of the two has nonlinear entries",
		ncrank.ErrCertificate)
	errNotOrdinary = fmt.Errorf("%w: it is for variables that do not commute, and these do; make it with -commute",
		ncrank.ErrCertificate)
)

// certificate is a stored result, of which only the format is known.
type certificate struct {
	library.Format
	data []byte
}

func (c *certificate) reader() io.Reader { return bytes.NewReader(c.data) }

// copiesOfCertificate is how often the text of a certificate is in memory.
const copiesOfCertificate = 3

// readCertificate takes any encoding, because the shell of Windows saves what a
// command prints as UTF-16.
func readCertificate(s *source) (*certificate, error) {
	r, err := table.Decode(s)
	if err != nil {
		return nil, err
	}
	if err := s.reserve(copiesOfCertificate * s.size); err != nil {
		return nil, err
	}
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	s.recorded = nil
	if err := s.reserve(loadingBytes(data)); err != nil {
		return nil, err
	}
	format, err := library.DetectFormat(data)
	return &certificate{format, data}, err
}

// loadingBytes estimates the further memory that loading a certificate takes,
// from the numbers, strings and objects in it.
func loadingBytes(data []byte) int64 {
	count := func(mark byte) int64 { return int64(bytes.Count(data, []byte{mark})) }
	return (copiesOfCertificate-1)*int64(len(data)) + 16*count(',') + 112*(count('"')/2) + 128*count('{')
}

// checkShape refuses a certificate that claims more rows or columns than the
// matrix has, or than fit in memory. Loading it would take some for each.
func (c *certificate) checkShape(m *matrixFacts) error {
	const bytesPerLine = 24
	type shape struct{ Rows, Cols int }
	var header struct {
		shape
		Linear shape // of a certificate for nonlinear entries
	}
	if c.Name != linearFormat && c.Name != nonlinearFormat || json.Unmarshal(c.data, &header) != nil {
		return nil // the other formats limit their own claims, and Load reports damage
	}
	rows, cols := max(header.Rows, header.Linear.Rows), max(header.Cols, header.Linear.Cols)
	switch need := bytesPerLine * (float64(rows) + float64(cols)); {
	case header.Rows > m.rows || header.Cols > m.cols:
		return fmt.Errorf("%w: it is for a %d×%d matrix, and this one is %d×%d",
			ncrank.ErrCertificate, rows, cols, m.rows, m.cols)
	case need > float64(m.memory):
		return fmt.Errorf("%w: a certificate for a %d×%d matrix needs about %.0f MiB, and the memory limit is %d MiB",
			matrix.ErrTooLarge, rows, cols, need/(1<<20), m.memory>>20)
	}
	return nil
}
