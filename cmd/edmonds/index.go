package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/matrix/matio"
)

// The formats of the certificates that index saves.
const (
	pencilFormat    = "edmonds.pencil"
	reductionFormat = "edmonds.pencil.reduction"
)

func init() {
	register(&command{
		name:     "index",
		flags:    "[-var s] [-entries E] [-reduce] [-json] [-cert OUT]",
		operands: []string{"FILE", "[A]"},
		summary:  "find the index of a differential-algebraic system",
		help: `
Index finds the index and the degrees of freedom of a linear system of
differential and algebraic equations, exactly. It says where structural analysis
would go wrong. For any shape and degree it gives the greatest degree of a minor
of each size, and for a pencil the blocks at infinity and the minimal indices.

With one file, that is a matrix of polynomials in s, which stands for d/dt. Every
other name is a parameter, as in C*s + 1/R. With two files, they are E and A of
the system E x' = A x, and the matrix is s E - A. If their decimals are
measurements, which cannot be trusted to cancel, give -entries mixed.

` + fileHelp + `

Equations go by their labels, or count from 1. The exit status is 0 if there is
an answer, even that the system is singular, and 2 if not.

Examples:
  echo '[[C*s + 1/R, -C*s], [-C*s, C*s + G]]' | edmonds index -
  edmonds index -entries mixed -json E.mtx A.mtx
  edmonds index -reduce -var p circuit.txt`,
		setup: setupIndex,
	})
}

func addVariableFlag(flags *flag.FlagSet) *string {
	variable := "s"
	flags.Func("var", "the name `s` that stands for d/dt; the default is s", func(text string) error {
		if variable = text; !expr.IsName(text) || expr.IsConstantName(text) {
			return fmt.Errorf("%s cannot be the name of a variable", expr.Excerpt(text))
		}
		return nil
	})
	return &variable
}

func setupIndex(flags *flag.FlagSet) action {
	var outputs outputFlags
	reading, variable := addMatrixFlags(flags), addVariableFlag(flags)
	quick := flags.Bool("quick", false, "prove that the degrees are no smaller, but only test that they\n"+
		"are no greater, with an error below 2^-64")
	reduce := flags.Bool("reduce", false, "also combine the equations and their derivatives into a system\n"+
		"of index at most 1; then the certificate is for that")
	flags.BoolVar(&outputs.json, "json", false, "print one JSON object, with the keys \"index\" and \"degrees\"")
	outputs.addCertificateFlag(flags)
	return func(ctx context.Context, c *console, operands []string) error {
		files, err := reading.openSystem(ctx, c, operands, *variable)
		if err != nil {
			return err
		}
		defer files.close()
		for _, in := range files.inputs {
			if err := outputs.check(in); err != nil {
				return err
			}
		}
		s, err := files.load()
		if err != nil {
			return err
		}
		a, err := s.index(*quick, *reduce)
		if err != nil {
			return err
		}
		return outputs.deliver(files.input, a)
	}
}

// system is a polynomial matrix that has been read. Like a subject, it hides the type of the elements.
type system interface {
	description() string
	index(quick, reduce bool) (*answer, error)
	verify(c *certificate) (*answer, error)
}

// systemFiles is the one file of a system, or its two files E and A.
type systemFiles struct {
	*input   // the first
	inputs   []*input
	variable string
	system   system // once it is read
}

// openSystem opens one path or two. The caller must close the result.
func (m *matrixFlags) openSystem(ctx context.Context, c *console, paths []string, variable string,
) (*systemFiles, error) {
	if len(paths) == 2 && paths[0] == "-" && paths[1] == "-" {
		return nil, errors.New("the files E and A cannot both be standard input")
	}
	first, err := m.open(ctx, c, paths[0])
	if err != nil {
		return nil, err
	}
	files := &systemFiles{input: first, inputs: []*input{first}, variable: variable}
	for _, path := range paths[1:] {
		second := *first
		if second.source, err = openSource(ctx, c, path); err != nil {
			first.close()
			return nil, err
		}
		files.inputs = append(files.inputs, &second)
	}
	return files, nil
}

func (files *systemFiles) close() {
	files.input.close()
	for _, in := range files.inputs[1:] {
		in.source.close()
	}
}

// load reads the system.
func (files *systemFiles) load() (system, error) {
	for _, in := range files.inputs {
		if err := in.checkBanner(); err != nil {
			return nil, in.named(err)
		}
	}
	if err := overInput(files.input, files, readSystem, readSystem, readSystem); err != nil {
		return nil, err
	}
	for _, note := range files.notes {
		in, text := files.about(note)
		in.note(text)
	}
	files.progress.show("computing")
	return files.system, nil
}

// about returns the file that a message of the reader is about, and the message without its letter.
func (files *systemFiles) about(message string) (*input, string) {
	for k, prefix := range []string{"E: ", "A: "} {
		if rest, found := strings.CutPrefix(message, prefix); found && len(files.inputs) == 2 {
			return files.inputs[k], rest
		}
	}
	return files.input, message
}

func readSystem[E any](files *systemFiles, f field.Field[E]) error {
	var a *pencil.Matrix[E]
	err := files.read(func(readers []io.Reader, opts *pencil.ReadOptions) (err error) {
		if len(readers) == 1 {
			a, err = pencil.Read(readers[0], f, opts)
		} else {
			a, err = pencil.ReadDescriptor(readers[0], readers[1], f, opts)
		}
		return err
	})
	if err == nil {
		rows, cols := a.Dims()
		files.system = polynomials[E]{systemFacts{files, rows, cols, a.Degree(), a.Parameters()}, a}
		files.echo(rows, cols, a.At)
	}
	return err
}

// read gives a reader the whole of each file. Its error gets the name of the file at fault.
func (files *systemFiles) read(read func([]io.Reader, *pencil.ReadOptions) error) error {
	var fault error
	err := files.readWith(func(first io.Reader, opts *matio.Options) error {
		readers := []io.Reader{first}
		for _, in := range files.inputs[1:] {
			r, err := in.fromStart()
			if err != nil {
				fault = in.named(err)
				return nil
			}
			readers = append(readers, r)
		}
		if err := read(readers, &pencil.ReadOptions{Variable: files.variable, Options: *opts}); err != nil {
			in, text := files.about(strings.TrimPrefix(err.Error(), "pencil: "))
			fault = in.named(reworded{text, err})
		}
		return nil
	})
	return errors.Join(err, fault)
}

// reworded is an error with other words.
type reworded struct {
	text string
	err  error
}

func (e reworded) Error() string { return e.text }

func (e reworded) Unwrap() error { return e.err }

// polynomials is the system over the field of E.
type polynomials[E any] struct {
	systemFacts
	matrix *pencil.Matrix[E]
}

func (s polynomials[E]) index(quick, reduce bool) (*answer, error) {
	opts := &pencil.Options{Quick: quick, Seed: s.seed, MemoryLimit: s.memory}
	result, err := pencil.Compute(s.ctx, s.matrix, opts)
	if err != nil {
		return nil, s.named(err)
	}
	keys := indexKeys(s.systemFacts, result)
	a := &answer{headline: keys.headline(), text: detail("matrix", s.description()) + s.explain(keys), json: keys}
	a.save = func(w io.Writer) error { return pencil.Save(w, result) }
	if !reduce {
		return a, nil
	}
	s.progress.show("reducing the index")
	reduction, err := pencil.Reduce(s.ctx, s.matrix, opts)
	if err != nil {
		return nil, s.named(fmt.Errorf("%w (the answer was: %s)", err, a.headline))
	}
	changes := changesOf(reduction.Changed, reduction.Transform, reduction.System)
	keys.Reduction = &changes
	a.text += s.explainReduction(changes)
	a.save = func(w io.Writer) error { return pencil.SaveReduction(w, reduction) }
	return a, nil
}

func (s polynomials[E]) verify(c *certificate) (*answer, error) {
	opts := &pencil.Options{MemoryLimit: s.memory}
	if c.Name == reductionFormat {
		reduction, err := pencil.LoadReduction(c.reader(), s.matrix.Field())
		if err == nil {
			err = pencil.VerifyReductionContext(s.ctx, s.matrix, reduction, opts)
		}
		if err != nil {
			return nil, err
		}
		changes := changesOf(reduction.Changed, reduction.Transform, reduction.System)
		return &answer{headline: "an equivalent system " + s.reducedForm(), text: s.explainReduction(changes)}, nil
	}
	result, err := pencil.Load(c.reader(), s.matrix.Field())
	if err == nil {
		err = pencil.VerifyContext(s.ctx, s.matrix, result, opts)
	}
	if err != nil {
		return nil, err
	}
	keys := indexKeys(s.systemFacts, result)
	keys.Pattern.Cancellations = nil // they are no part of the proof
	if !keys.Proved {
		text := detail("at least", describe.Numbers(keys.Degrees)) + detail("at most", describe.Numbers(keys.Upper))
		return &answer{headline: "bounds on the degrees of the minors, and no more", text: text}, nil
	}
	return &answer{headline: keys.headline(), text: s.explain(keys)}, nil
}
