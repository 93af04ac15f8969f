package pencil

import (
	"fmt"
	"io"
	"math"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec"
	"github.com/edmonds/edmonds/ncrank"
)

var (
	resultFormat    = codec.Format{Package: "pencil", Name: "edmonds.pencil", Version: 1}
	reductionFormat = codec.Format{Package: "pencil", Name: "edmonds.pencil.reduction", Version: 1}
)

// Save writes result as one line of JSON, which every later release reads. The
// error matches [ErrCertificate] if it is nil or incomplete.
func Save[E any](w io.Writer, result *Result[E]) error {
	return resultFormat.Save(w, result, codec.Own[E](result))
}

// Load reads what [Save] wrote over f. It checks only the form, and [Verify]
// checks the rest. The error matches [ErrFormat] for a damaged file, and
// [ErrCertificate] for a result over another field.
func Load[E any](r io.Reader, f field.Field[E]) (*Result[E], error) {
	return codec.Load[Result[E]](resultFormat, r, codec.Over(f))
}

// storedReduction is a Reduction with its matrices as lists of terms.
type storedReduction[E any] struct {
	Size              int
	Variable          string
	Transform, System []storedTerm[E]
	Changed           []int
	Point             ncrank.Witness[E]
}

type storedTerm[E any] struct {
	Row, Col, Power int
	Coef            E              `stored:"elements"`
	Factors         []storedFactor `stored:"optional"`
}

type storedFactor struct {
	Parameter string
	Exponent  int
}

// SaveReduction is [Save] for a reduction.
func SaveReduction[E any](w io.Writer, reduction *Reduction[E]) error {
	if err := reduction.checkParts(); err != nil {
		return fmt.Errorf("pencil: %w: %w", ErrCertificate, err)
	}
	return reductionFormat.Save(w, &storedReduction[E]{
		Size: reduction.System.cols, Variable: reduction.System.variable,
		Transform: reduction.Transform.stored(), System: reduction.System.stored(),
		Changed: reduction.Changed, Point: reduction.Point,
	}, codec.Over(reduction.System.field))
}

// stored lists the terms of a matrix that has no groups.
func (a *Matrix[E]) stored() (terms []storedTerm[E]) {
	for i, row := range a.rows {
		for _, t := range row {
			stored := storedTerm[E]{Row: i, Col: t.col, Power: t.power, Coef: t.coef}
			for _, f := range t.monomial.factors() {
				stored.Factors = append(stored.Factors, storedFactor{f.atom.name(), int(f.exponent)})
			}
			terms = append(terms, stored)
		}
	}
	return terms
}

// LoadReduction is [Load] for what [SaveReduction] wrote. [VerifyReduction] checks it.
func LoadReduction[E any](r io.Reader, f field.Field[E]) (*Reduction[E], error) {
	stored, err := codec.Load[storedReduction[E]](reductionFormat, r, codec.Over(f))
	if err != nil {
		return nil, err
	}
	var parts [2]*Matrix[E]
	for k, list := range [][]storedTerm[E]{stored.Transform, stored.System} {
		if len(list) < stored.Size {
			return nil, fmt.Errorf("pencil: %w: %d terms cannot fill %d equations", ErrFormat, len(list), stored.Size)
		}
		terms := make([]Term[E], len(list))
		for n, t := range list {
			terms[n] = Term[E]{Row: t.Row, Col: t.Col, Power: t.Power, Coef: t.Coef, Parameters: map[string]int{}}
			for _, f := range t.Factors {
				terms[n].Parameters[f.Parameter] = f.Exponent
			}
			if len(terms[n].Parameters) < len(t.Factors) {
				return nil, fmt.Errorf("pencil: %w: term %d has a parameter twice", ErrFormat, n)
			}
		}
		if parts[k], err = fromTerms(f, stored.Size, stored.Size, stored.Variable, terms, math.MaxInt32/2); err != nil {
			return nil, fmt.Errorf("pencil: %w: %w", ErrFormat, err)
		}
	}
	return &Reduction[E]{Transform: parts[0], System: parts[1], Changed: stored.Changed, Point: stored.Point}, nil
}
