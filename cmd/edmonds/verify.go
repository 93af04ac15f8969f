package main

import (
	"context"
	"errors"
	"flag"
	"fmt"

	"github.com/edmonds/edmonds/ncrank"
)

func init() {
	register(&command{
		name:     "verify",
		flags:    "[-commute] [-field F] [-entries E]",
		operands: []string{"FILE", "CERT"},
		summary:  "check a certificate that -cert saved",
		help: `
Verify checks that the certificate CERT proves its answer for the matrix in FILE,
and prints that answer. Give the same -field, -entries and other flags for reading
as when it was made. CERT may be - if FILE is not.

The check is exact, even of a certificate from "rank -quick". But where -commute
found no proof, verify repeats the random tests, and says so.

` + fileHelp + `

The exit status is 0 if the certificate holds, 1 if it does not, and 2 if a file
cannot be read.

Example:
  edmonds rank -entries skew -cert proof.json graph.mtx
  edmonds verify -entries skew graph.mtx proof.json`,
		setup: setupVerify,
	})
}

func setupVerify(flags *flag.FlagSet) action {
	reading := addRankFlags(flags, "refuse a certificate unless it is for the ordinary rank")
	return func(ctx context.Context, c *console, operands []string) error {
		if operands[0] == "-" && operands[1] == "-" {
			return errors.New("FILE and CERT cannot both be standard input")
		}
		in, err := reading.open(ctx, c, operands[0])
		if err != nil {
			return err
		}
		defer in.close()
		stored, err := openSource(ctx, c, operands[1])
		if err != nil {
			return err
		}
		defer stored.close()
		return verify(in, stored)
	}
}

func verify(in *input, stored *source) error {
	c, err := readCertificate(stored)
	if err != nil {
		return stored.named(err)
	}
	switch c.Name {
	case ordinaryFormat, structureFormat:
		in.commute = true
	case linearFormat, blocksFormat, nonlinearFormat:
	default:
		return stored.named(fmt.Errorf("verify does not check the format %q; the package that saved it does", c.Name))
	}
	s, err := in.load()
	if err != nil {
		return err
	}
	in.progress.show("verifying")
	var verdict *answer
	if err = c.checkShape(s.facts()); err == nil {
		verdict, err = s.verify(c)
	}
	return in.pronounce(stored, s.facts().description(), verdict, err)
}

// pronounce answers yes or no, unless the certificate could not be read or checked.
func (in *input) pronounce(stored *source, description string, verdict *answer, err error) error {
	in.progress.stop()
	if err == nil {
		_, err := fmt.Fprint(in.stdout, "verified: ", verdict.headline, "\n", detail("matrix", description), verdict.text)
		return err
	}
	if !errors.Is(err, ncrank.ErrCertificate) || errors.Is(err, ncrank.ErrFormat) {
		return stored.named(err)
	}
	refusal := &namedError{"refused", err}
	fmt.Fprint(in.stdout, printable(refusal.Error()), "\n", detail("matrix", description))
	return errNo
}
