package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/ncrank"
)

func init() {
	register(&command{
		name:     "verify",
		flags:    "[-commute] [-field F] [-entries E] [-var s]",
		operands: []string{"FILE", "[A]", "CERT"},
		summary:  "check a certificate that -cert saved",
		help: `
Verify checks that the certificate CERT proves its answer for the matrix in FILE,
and prints that answer. Give the same -field, -entries and other flags for reading
as when it was made, and for index the same one or two files. One file may be -.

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
	variable := addVariableFlag(flags)
	return func(ctx context.Context, c *console, operands []string) error {
		paths, certificatePath := operands[:len(operands)-1], operands[len(operands)-1]
		if certificatePath == "-" && slices.Contains(paths, "-") {
			return errors.New("FILE and CERT cannot both be standard input")
		}
		files, err := reading.openSystem(ctx, c, paths, *variable)
		if err != nil {
			return err
		}
		defer files.close()
		stored, err := openSource(ctx, c, certificatePath)
		if err != nil {
			return err
		}
		defer stored.close()
		claim, err := readCertificate(stored)
		if err != nil {
			return stored.named(err)
		}
		switch name := claim.Name; {
		case name == pencilFormat || name == reductionFormat:
			return verifyIndex(files, stored, claim)
		case !slices.Contains(rankFormats, name):
			return stored.named(fmt.Errorf("verify does not check the format %q; the package that saved it does", name))
		case len(paths) > 1:
			return stored.named(errors.New("it is the certificate of a rank, which takes one matrix, not two"))
		}
		return verifyRank(files.input, stored, claim)
	}
}

func verifyRank(in *input, stored *source, c *certificate) error {
	in.commute = in.commute || c.Name == ordinaryFormat || c.Name == structureFormat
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

func verifyIndex(files *systemFiles, stored *source, c *certificate) error {
	s, err := files.load()
	if err != nil {
		return err
	}
	if files.commute {
		err := fmt.Errorf("%w: it is for an index, and -commute asks for a rank", ncrank.ErrCertificate)
		return files.pronounce(stored, s.description(), nil, err)
	}
	files.progress.show("verifying")
	verdict, err := s.verify(c)
	return files.pronounce(stored, s.description(), verdict, err)
}

// pronounce answers yes or no, unless the certificate could not be read or checked.
func (in *input) pronounce(stored *source, description string, verdict *answer, err error) error {
	in.progress.stop()
	if err == nil {
		text := detail("matrix", description) + verdict.text
		_, err := fmt.Fprint(in.stdout, "verified: ", verdict.headline, "\n", text)
		return err
	}
	if !errors.Is(err, ncrank.ErrCertificate) || errors.Is(err, ncrank.ErrFormat) {
		return stored.named(err)
	}
	refusal := &namedError{"refused", err}
	fmt.Fprint(in.stdout, printable(refusal.Error()), "\n", detail("matrix", description))
	return errNo
}
