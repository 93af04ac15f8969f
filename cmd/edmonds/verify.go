package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

func init() {
	register(&command{
		name:     "verify",
		flags:    "[-field F] [-entries E] [-memory GIB]",
		operands: []string{"FILE", "CERT"},
		summary:  "check a certificate that rank saved",
		help: `
Verify checks that the certificate CERT, from "edmonds rank -cert", proves the
nc-rank of the matrix in FILE. The check is exact, and uses no randomness. Give
the same -field and -entries as for rank. CERT may be - if FILE is not.

` + fileHelp + `
` + nonlinearHelp + `

The exit status is 0 if the certificate proves its rank, 1 if it does not, and
2 if a file cannot be read.

Example:
  edmonds rank -entries skew -cert proof.json graph.mtx
  edmonds verify -entries skew graph.mtx proof.json`,
		setup: setupVerify,
	})
}

type verifyJob struct {
	*input
	certificate *source
}

func setupVerify(flags *flag.FlagSet) action {
	reading := addMatrixFlags(flags)
	return func(ctx context.Context, c *console, operands []string) (err error) {
		if operands[0] == "-" && operands[1] == "-" {
			return errors.New("FILE and CERT cannot both be standard input")
		}
		var job verifyJob
		if job.input, err = reading.open(ctx, c, operands[0]); err != nil {
			return err
		}
		defer job.close()
		if job.certificate, err = openSource(ctx, c, operands[1]); err != nil {
			return err
		}
		defer job.certificate.close()
		return overInput(job.input, job, verify, verify, verify)
	}
}

func verify[E any](job verifyJob, f field.Field[E]) error {
	a, err := readSpace(job.input, f)
	if errors.Is(err, matio.ErrNonlinear) {
		return verifyFormulas(job, f)
	} else if err != nil {
		return err
	}
	rows, cols := a.Dims()
	res, err := loadCertificate(job, f, ncrank.Load, "edmonds.freefield", claimedShape{rows, cols})
	if err == nil {
		job.progress.show("verifying")
		err = ncrank.VerifyContext(job.ctx, a, res, &ncrank.Options{MemoryLimit: job.memory})
	}
	if err != nil {
		return job.refuse(err, describe(job.input, a))
	}
	return job.accept(res.Rank, describe(job.input, a))
}

func (job verifyJob) accept(rank int, description string) error {
	job.progress.stop()
	_, err := fmt.Fprintf(job.stdout, "verified: nc-rank %d\n  matrix:    %s\n", rank, description)
	return err
}

// refuse answers no, unless the certificate could not be read or checked.
func (job verifyJob) refuse(err error, description string) error {
	job.progress.stop()
	if !errors.Is(err, ncrank.ErrCertificate) || errors.Is(err, ncrank.ErrFormat) {
		return job.certificate.named(err)
	}
	fmt.Fprintf(job.stdout, "%v\n  matrix:    %s\n", &namedError{"refused", err}, description)
	return errNo
}

// bytesPerLine is the memory that a certificate takes for each row and column.
const bytesPerLine = 24

// copiesOfCertificate is how often the text of a certificate is in memory.
const copiesOfCertificate = 3

// loadingBytes estimates the further memory that loading a certificate takes,
// from the numbers, strings and objects in it.
func loadingBytes(data []byte) int64 {
	count := func(mark byte) int64 { return int64(bytes.Count(data, []byte{mark})) }
	return (copiesOfCertificate-1)*int64(len(data)) + 16*count(',') + 112*(count('"')/2) + 128*count('{')
}

// claimedShape is the shape of a linear matrix, as a certificate states it.
type claimedShape struct{ Rows, Cols int }

// loadCertificate reads a certificate in any encoding, because the shell of
// Windows saves what a command prints as UTF-16. One in otherFormat is not
// malformed, but is for another matrix. Loading takes memory for each row and
// column that the file claims, so it first refuses more than the matrix has.
func loadCertificate[E, R any](job verifyJob, f field.Field[E], load func(io.Reader, field.Field[E]) (*R, error), otherFormat string, most claimedShape) (*R, error) {
	r, err := table.Decode(job.certificate)
	if err != nil {
		return nil, err
	}
	if err := job.certificate.reserve(copiesOfCertificate * job.certificate.size); err != nil {
		return nil, err
	}
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	job.certificate.recorded = nil
	if err := job.certificate.reserve(loadingBytes(data)); err != nil {
		return nil, err
	}
	var header struct {
		Format string
		claimedShape
		Linear claimedShape // of a certificate for nonlinear entries
	}
	if json.Unmarshal(data, &header) == nil {
		rows, cols := max(header.Rows, header.Linear.Rows), max(header.Cols, header.Linear.Cols)
		switch need := bytesPerLine * (float64(rows) + float64(cols)); {
		case header.Format == otherFormat:
			return nil, fmt.Errorf("%w: it is for another matrix: only one of the two has nonlinear entries", ncrank.ErrCertificate)
		case header.Rows > most.Rows || header.Cols > most.Cols:
			return nil, fmt.Errorf("%w: it is for a %d×%d matrix, and this one is %d×%d", ncrank.ErrCertificate, rows, cols, most.Rows, most.Cols)
		case need > float64(job.memory):
			return nil, fmt.Errorf("%w: a certificate for a %d×%d matrix needs about %.0f MiB, and the memory limit is %d MiB",
				matrix.ErrTooLarge, rows, cols, need/(1<<20), job.memory>>20)
		}
	}
	return load(bytes.NewReader(data), f)
}
