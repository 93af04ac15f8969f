// Package symbolic finds the ordinary rank of a matrix of formulas: its rank when
// the variables are unknown numbers, and so commute. Choose it to ask whether a
// system with unknown parameters is controllable, a framework rigid, a model
// identifiable, or some polynomials algebraically independent. If the variables
// stand for matrices, choose package ncrank or freefield instead. There
// [[1, x], [y, x*y]] has rank 2, and here it has rank 1.
//
// Make a [Matrix] with [Parse] or [Read], from formulas with [NewMatrix] or
// [Jacobian], or with [FromSpace]. [Rank] gives its rank, and [Verify] checks that.
// [Explain] says which rows and columns are to blame, and [Kernel] gives the
// dependences as formulas.
//
// # How sure an answer is
//
// The formulas are evaluated at random points of a large field, and are not
// expanded. That works over every field: x^2 + x is not zero over GF(2), although
// both of its values there are. A point proves a lower bound. If one of several
// upper bounds meets it, the result is Exact. Otherwise the result has a proven
// bound on the chance that the rank is greater, which is at most 2^−64. No method
// is known that would always give a short proof: that is Edmonds' problem.
//
// # Notation
//
// An entry has numbers, names, + − * /, and powers written with ^ or **. Decimals
// are exact. Factors may stand side by side, as in 2x, but xy is one name. <t+1> is
// the element that the field's Parse method reads from "t+1".
//
// Over Q there are also these, with all the identities between them:
//
//   - the imaginary unit I or im, which may also follow a number as in 2i and 2j;
//   - pi, Pi or π;
//   - square roots of rationals, as sqrt(2) or 2^(1/2);
//   - exp, sin, cos, tan, cot, sec, csc, sinh, cosh, tanh, coth, sech and csch, which
//     may be written as in Mathematica, Sin[x].
//
// So cos(q1 + q2) obeys the addition theorem, sin(t - 2*pi/3) is a combination of
// sin(t) and cos(t), and sqrt(2)*sqrt(3) is sqrt(6). A text can use I or pi as a
// variable if a line such as "#edmonds:variables S I R" lists all its variables. In
// positive characteristic they are always variables. Over Q(i), I is the generator.
//
// # Assumptions
//
// Any other application, such as x(t), log(x) or sqrt(x), is an independent symbol.
// Two are the same symbol if their arguments multiply out to the same. Over a field
// other than Q that goes for every function. The result lists each such assumption,
// and is then not Exact. It also lists the exponentials whose independence is not
// proved, as in sin(cos(x)), or in exp(1) beside pi.
//
// A power such as x^n or x^(1/3) is an exponential of the symbol log(x). But E^x and
// e^x are exp(x), and that name then means exp(1) throughout. Both are listed too.
package symbolic
