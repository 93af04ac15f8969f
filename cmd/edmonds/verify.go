package main

import (
	"context"
	"errors"
	"flag"
	"fmt"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/ncrank"
)

func init() {
	register(&command{
		name:     "verify",
		flags:    "[-field F] [-entries E]",
		operands: []string{"FILE", "CERT"},
		summary:  "check a certificate that rank saved",
		help: `
Verify checks that the certificate CERT, from "edmonds rank -cert", proves the
nc-rank of the matrix in FILE. The check is exact, and uses no randomness. Give
the same -field and -entries as for rank. CERT may be - if FILE is not.

` + fileHelp + `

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
	if err != nil {
		return err
	}
	res, err := loadCertificate(job.certificate, f)
	if err == nil {
		job.progress.show("verifying")
		err = ncrank.VerifyContext(job.ctx, a, res, nil)
	}
	job.progress.stop()
	switch {
	case err == nil:
		_, err = fmt.Fprintf(job.stdout, "verified: nc-rank %d\n  matrix:    %s\n", res.Rank, describe(job.input, a))
		return err
	case errors.Is(err, ncrank.ErrCertificate) && !errors.Is(err, ncrank.ErrFormat):
		fmt.Fprintf(job.stdout, "%v\n  matrix:    %s\n", &namedError{"refused", err}, describe(job.input, a))
		return errNo
	}
	return job.certificate.named(err)
}

// loadCertificate reads a certificate in any encoding, because the shell of
// Windows saves what a command prints as UTF-16.
func loadCertificate[E any](s *source, f field.Field[E]) (*ncrank.Result[E], error) {
	r, err := table.Decode(s)
	if err != nil {
		return nil, err
	}
	return ncrank.Load(r, f)
}
