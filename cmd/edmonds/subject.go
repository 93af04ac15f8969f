package main

import (
	"cmp"
	"errors"
	"io"
	"runtime"
	"slices"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/table"
	"github.com/edmonds/edmonds/matrix/matio"
)

// subject is a matrix that has been read. It hides the type of the elements, so
// that the commands themselves are compiled once. There are three kinds, with a
// file each: linear, nonlinear and commuting.
type subject interface {
	facts() *matrixFacts
	rank(quick bool) (*rankFinding, error)
	blocks() (*blocksFinding, error)
	verify(c *certificate) (*answer, error)
	// ordinaryRank returns what rank would with -commute, without its proof.
	ordinaryRank() (int, error)
}

// matrixFacts is what every kind of subject knows.
type matrixFacts struct {
	*input
	rows, cols, vars int
	name             func(variable int) string
	entry            func(i, j int) string // only for a small matrix
	nonlinear        bool                  // and not commuting
	onlyCommuting    bool                  // the text has no other reading
	hasFormulas      bool                  // every reader can read the file
}

func (m *matrixFacts) facts() *matrixFacts { return m }

func (m *matrixFacts) description() string {
	text := summary(m.input, m.rows, m.cols, m.vars, m.name)
	if m.nonlinear {
		text += ", not linear"
	}
	return text
}

// constantName returns a variable that -commute would take for a constant, as it does I and pi.
func (m *matrixFacts) constantName() string {
	if !m.hasFormulas || m.field.Finite() != nil {
		return ""
	}
	for v := range m.vars {
		if name := m.name(v); expr.IsConstantName(name) {
			return name
		}
	}
	return ""
}

// loading is the job of one reader, which sets the subject.
type loading struct {
	*input
	subject *subject
}

// largeFile is the size, in bytes, from which the garbage of reading is worth a collection.
const largeFile = 4 << 20

// load reads the matrix in the first way that suits the flags and the text.
func (in *input) load() (subject, error) {
	hasFormulas, err := in.mayHaveFormulas()
	if err != nil {
		return nil, err
	}
	var s subject
	switch job := (loading{in, &s}); {
	case !hasFormulas:
		err = overInput(in, job, readLinear, readLinear, readLinear)
	case in.commute:
		err = overInput(in, job, readCommuting, readCommuting, readCommuting)
	default:
		err = job.tryEachReader()
	}
	if err != nil {
		return nil, err
	}
	m := s.facts()
	m.hasFormulas = hasFormulas
	if in.commute || !m.nonlinear && m.constantName() == "" {
		in.recorded = nil // no second reading will be needed
	}
	if in.size > largeFile {
		runtime.GC() // or the reader's lists would set how far the heap may grow
	}
	in.note(in.notes...)
	in.echo(m.rows, m.cols, m.entry)
	in.progress.show("computing")
	return s, nil
}

// mayHaveFormulas reports whether the file is text, to be read as it stands.
func (in *input) mayHaveFormulas() (text bool, err error) {
	if err := in.checkBanner(); err != nil {
		return false, in.named(err)
	}
	if in.entries != matio.Constant || in.bitRows || in.edgeList {
		return false, nil
	}
	err = in.readWith(func(r io.Reader, _ *matio.Options) error {
		sniffed, err := table.Sniff(r)
		text = err == nil && sniffed.Format == table.Text
		return err
	})
	return text, err
}

// tryEachReader reads a text as linear, or else as noncommutative formulas, or else
// as formulas that can only be meant to commute. If all fail, the one that came
// furthest has found the real fault.
func (job loading) tryEachReader() error {
	asked := *job.field
	err := overInput(job.input, job, readLinear, readLinear, readLinear)
	if !beyondGrammar(err) {
		return err
	}
	second := overInput(job.input, job, readNonlinear, readNonlinear, readNonlinear)
	if !beyondGrammar(second) {
		return second
	}
	if errors.Is(err, matio.ErrNonlinear) || comesLater(second, err) {
		err = second
	}
	*job.field = asked // over Q the next reader knows more than over Q(i)
	third := overInput(job.input, job, readCommuting, readCommuting, readCommuting)
	switch {
	case third == nil && (*job.subject).facts().onlyCommuting:
		job.commute = true
		const note = "a quotient or a function has a meaning only if the variables commute, " +
			"so this is answered as with -commute"
		job.notes = slices.Insert(job.notes, 0, note)
		return nil
	case third != nil && (!beyondGrammar(third) || comesLater(third, err)):
		return third
	}
	return err
}

// beyondGrammar reports whether another reader might take what this one refused.
func beyondGrammar(err error) bool {
	return errors.Is(err, matio.ErrNonlinear) || errors.Is(err, matio.ErrAmbiguous) || errors.Is(err, matio.ErrSyntax)
}

// comesLater reports whether the first fault is further into the text than the second.
func comesLater(first, second error) bool {
	a, knownA := errors.AsType[*matio.ParseError](first)
	b, knownB := errors.AsType[*matio.ParseError](second)
	return knownA && knownB && cmp.Or(a.Line-b.Line, a.Column-b.Column) > 0
}

// ordinaryRankOfText reads the text again, quietly, as -commute would.
func (in *input) ordinaryRankOfText() (int, error) {
	again, flags := *in, *in.matrixFlags
	again.matrixFlags, flags.field = &flags, &fieldFlag{}
	if in.field.given {
		*flags.field = *in.field
	}
	var s subject
	if err := overInput(&again, loading{&again, &s}, readCommuting, readCommuting, readCommuting); err != nil {
		return 0, err
	}
	return s.ordinaryRank()
}
