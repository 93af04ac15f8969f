package completion

import (
	"bufio"
	"fmt"
	"io"
	"math/big"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/poly"
	"github.com/edmonds/edmonds/matrix"
)

// WriteSMTLIB writes s as an SMT-LIB 2 script in the logic QF_NRA, to which a
// solver such as z3 answers sat if s is true over the reals. Variable i is
// called x(i+1), as in package matrix.
//
// The field must be Q, or a simple extension of Q whose modulus has a real root.
// The generator is then one more variable t, which may be any such root (Buss,
// Frandsen and Shallit, Proposition 18): conjugates cannot be told apart. Other
// fields are an error that matches [matrix.ErrField], and nothing is written.
func WriteSMTLIB[E any](w io.Writer, f field.Field[E], s Sentence[E]) error {
	if err := s.root.checkOver(f); err != nil {
		return err
	}
	domain := modular.DomainOf(f)
	if domain == nil {
		return failure(matrix.ErrField, "SMT-LIB is written for Q and its simple real extensions, not for %v", f)
	}
	modulus := domain.Modulus()
	if modulus != nil && !hasRealRoot(modulus) {
		return failure(matrix.ErrField, "%v is not a field of real numbers", f)
	}
	out := script[E]{bufio.NewWriter(w), f}
	out.print("(set-option :produce-models true)\n(set-logic QF_NRA)\n")
	for v := range s.Vars() {
		out.print("(declare-const x%d Real)\n", v+1)
	}
	if modulus != nil {
		out.print("(declare-const t Real)\n(assert (= ")
		out.polynomial(modulus)
		out.print(" 0))\n")
	}
	out.assert(s.root)
	out.print("(check-sat)\n")
	if err := out.w.Flush(); err != nil {
		return fmt.Errorf("completion: writing SMT-LIB: %w", err)
	}
	return nil
}

// script writes SMT-LIB. Its writer keeps the first error for Flush.
type script[E any] struct {
	w *bufio.Writer
	f field.Field[E]
}

func (s script[E]) print(format string, args ...any) { fmt.Fprintf(s.w, format, args...) }

// assert writes one assertion for each part of a conjunction.
func (s script[E]) assert(n *node[E]) {
	if n.op == opAnd {
		s.assert(n.left)
		s.assert(n.right)
		return
	}
	s.print("(assert ")
	s.term(n)
	s.print(")\n")
}

var smtOperators = [...]string{opNeg: "-", opAdd: "+", opMul: "*", opIsZero: "= 0", opNot: "not", opAnd: "and", opOr: "or"}

func (s script[E]) term(n *node[E]) {
	switch n.op {
	case opVariable:
		s.print("x%d", n.vars)
	case opConstant:
		switch value := any(n.constant(s.f)).(type) {
		case *big.Rat:
			s.rational(value)
		case []*big.Rat:
			s.polynomial(poly.Trim(field.Rationals{}, value))
		}
	default:
		s.print("(%s ", smtOperators[n.op])
		if s.term(n.left); n.right != nil {
			s.print(" ")
			s.term(n.right)
		}
		s.print(")")
	}
}

func (s script[E]) rational(r *big.Rat) {
	switch {
	case r.Sign() < 0:
		s.print("(- ")
		s.rational(new(big.Rat).Neg(r))
		s.print(")")
	case r.IsInt():
		s.print("%d", r.Num())
	default:
		s.print("(/ %d %d)", r.Num(), r.Denom())
	}
}

// polynomial writes a polynomial in t by Horner's rule.
func (s script[E]) polynomial(coefficients []*big.Rat) {
	switch len(coefficients) {
	case 0:
		s.print("0")
	case 1:
		s.rational(coefficients[0])
	default:
		s.print("(+ ")
		s.rational(coefficients[0])
		s.print(" (* t ")
		s.polynomial(coefficients[1:])
		s.print("))")
	}
}

// hasRealRoot applies Sturm's theorem to a squarefree polynomial: its real
// roots are the changes of sign in the chain at −∞, less those at +∞.
func hasRealRoot(p []*big.Rat) bool {
	var q field.Rationals
	roots := 0
	for next := poly.Derivative(q, p); len(next) > 0; {
		// Degrees of the same parity change sign at both ends or at neither.
		if (len(p)-len(next))%2 == 1 {
			roots += p[len(p)-1].Sign() * next[len(next)-1].Sign()
		}
		p, next = next, poly.Sub(q, nil, poly.Mod(q, p, next))
	}
	return roots > 0
}
