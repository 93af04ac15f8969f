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
	res, err := loadCertificate(job.certificate, f, ncrank.Load, "edmonds.freefield")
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

// loadCertificate reads a certificate in any encoding, because the shell of
// Windows saves what a command prints as UTF-16. One in otherFormat is not
// malformed, but is for another matrix.
func loadCertificate[E, R any](s *source, f field.Field[E], load func(io.Reader, field.Field[E]) (*R, error), otherFormat string) (*R, error) {
	r, err := table.Decode(s)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	res, err := load(bytes.NewReader(data), f)
	var header struct{ Format string }
	if errors.Is(err, ncrank.ErrFormat) && json.Unmarshal(data, &header) == nil && header.Format == otherFormat {
		return nil, fmt.Errorf("%w: it is for another matrix: only one of the two has nonlinear entries", ncrank.ErrCertificate)
	}
	return res, err
}
