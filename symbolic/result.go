package symbolic

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/boxed"
	"github.com/edmonds/edmonds/internal/check"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/matrix"
)

// Result is an ordinary rank, with what is proved about it. It is an ordinary
// value, and [Verify] trusts nothing in it.
type Result[E any] struct {
	// Rank is the rank over the field of rational functions of the variables.
	Rank int
	// Exact says that Rank is proved: Proof has an upper bound that meets it, and
	// there are no Assumptions.
	Exact bool
	// ErrorBound is a proven bound on the chance that the rank is greater than Rank,
	// given the Assumptions. It is never less. The bound is 0 if Proof has an upper
	// bound, and otherwise at most 2^−64.
	ErrorBound float64
	// Assumptions lists, in words, all that was taken on trust, such as "x(t) is an
	// independent symbol". If an identity breaks one, the true rank may be lower.
	Assumptions []string

	// Rows and Cols are, ascending, a largest independent set of rows and of columns.
	// Together they select a submatrix that is invertible at the Witness, which
	// proves that the rank is at least Rank.
	Rows, Cols []int
	Witness    Witness[E]
	// Proof shows that the rank is at most Rank, unless its Method is [Unproved].
	Proof Proof[E]
}

// Witness is a value for each symbol. The values are in the input's field K, or are
// to be read modulo Prime; either may be extended by Modulus.
type Witness[E any] struct {
	// Symbols names the variables, and then what the functions and constants were
	// written through, such as exp(I*t), sqrt(2) and x(t). Long names are cut short.
	Symbols []string
	// Values has one row for each symbol. Over an extension of degree k, a row is k
	// coefficients, lowest first.
	Values *matrix.Dense[E]
	// Modulus, if not nil, is one row: the coefficients, lowest first, of a monic
	// irreducible polynomial.
	Modulus *matrix.Dense[E]
	// Prime is set if K is Q or a simple extension of Q. Root is then the residue
	// that the generator of the extension becomes, or nil for Q.
	Prime, Root *big.Int
}

// Method names a way to prove an upper bound. Its text is part of stored results.
type Method string

// The methods, in the order in which [Rank] tries them.
const (
	// Unproved means that no bound was found, not that there is none.
	Unproved Method = ""
	// ByShape means that the rank is the number of rows or of columns.
	ByShape Method = "full rank"
	// ByCover means that so many rows and columns hold every entry (Kőnig).
	ByCover Method = "cover"
	// ByTutteBerge means that the matrix is skew-symmetric with zero diagonal, and
	// that its graph has no larger matching.
	ByTutteBerge Method = "Tutte-Berge set"
	// ByShrunkSubspace means that the rank is the noncommutative rank of the linear
	// matrix that has one variable for each monomial.
	ByShrunkSubspace Method = "shrunk subspace"
	// ByKernel means that enough independent vectors of formulas are sent to zero.
	ByKernel Method = "kernel"
	// ByGrid means that the rank is no greater on a grid of points that is larger
	// than the degree of any minor, modulo primes whose product passes its height.
	ByGrid Method = "grid"
)

// String returns the text of the method, or "none".
func (m Method) String() string {
	if m == Unproved {
		return "none"
	}
	return string(m)
}

// Proof is an upper bound on the rank. Only the fields of its Method are set.
type Proof[E any] struct {
	Method Method
	// CoverRows and CoverCols ascend, and hold every entry that is not written as zero.
	CoverRows, CoverCols []int `stored:"optional"`
	// Barrier, ascending, is a Tutte–Berge set of the graph of the entries.
	Barrier []int `stored:"optional"`
	// The coefficient matrix of each monomial sends Shrunk into Image, whose
	// dimension is smaller by the number of columns less the rank.
	Shrunk, Image *matrix.Subspace[E] `stored:"optional"`
	// Kernel is a matrix in the notation of [Parse], whose columns are a basis of the
	// kernel. If Left is set, that is the kernel of the transpose.
	Kernel string `stored:"optional"`
	Left   bool   `stored:"optional"`
}

// String returns the rank and how sure it is, such as "rank 2 (proved: kernel)".
func (r *Result[E]) String() string {
	if r == nil {
		return "<nil>"
	}
	return describe(r.Rank, r.Proof.Method, r.ErrorBound, r.Assumptions)
}

func describe(rank int, method Method, errorBound float64, assumptions []string) string {
	sure := "proved: " + method.String()
	if method == Unproved {
		sure = fmt.Sprintf("greater with a chance of at most 2^%.0f", math.Ceil(math.Log2(errorBound)))
	}
	if len(assumptions) > 0 {
		sure += "; assuming that " + strings.Join(assumptions, ", and that ")
	}
	return fmt.Sprintf("rank %d (%s)", rank, sure)
}

// claim is a Result on interface values.
type claim struct {
	minor
	proof
	rank        int
	exact       bool
	errorBound  float64
	assumptions []string
	symbols     []string
	witness     *point
}

// proof is a Proof on interface values.
type proof struct {
	method        Method
	cover         minor
	barrier       []int
	shrunk, image any
	kernel        string
	left          bool
}

func export[E any](f field.Field[E], c *claim) *Result[E] {
	e, p := kernel.New(f, nil), c.witness
	wrap := func(rows, cols int, values []any) *matrix.Dense[E] {
		return raw.WrapMat(e, e.Clone(kernel.Wrap(rows, cols, boxed.OpenAll[E](values))))
	}
	r := &Result[E]{
		Rank: c.rank, Exact: c.exact, ErrorBound: c.errorBound, Assumptions: c.assumptions, Rows: c.rows, Cols: c.cols,
		Witness: Witness[E]{
			Symbols: c.symbols, Values: wrap(len(c.symbols), p.degree(), p.values), Prime: p.prime, Root: p.root,
		},
		Proof: Proof[E]{
			Method: c.method, CoverRows: c.cover.rows, CoverCols: c.cover.cols, Barrier: c.barrier,
			Kernel: c.kernel, Left: c.left,
		},
	}
	if p.modulus != nil {
		r.Witness.Modulus = wrap(1, len(p.modulus), p.modulus)
	}
	r.Proof.Shrunk, _ = c.shrunk.(*matrix.Subspace[E])
	r.Proof.Image, _ = c.image.(*matrix.Subspace[E])
	return r
}

// claimOf undoes export, for a result that came from outside.
func claimOf[E any](f field.Field[E], r *Result[E]) (*claim, error) {
	if r == nil || r.Witness.Values == nil {
		return nil, invalid("the result or its witness is missing")
	}
	w, p := r.Witness, &point{prime: r.Witness.Prime, root: r.Witness.Root}
	for _, part := range []struct {
		from *matrix.Dense[E]
		to   *[]any
	}{{w.Values, &p.values}, {w.Modulus, &p.modulus}} {
		if part.from != nil {
			if err := check.Field(kernel.New(f, nil), "the witness", part.from.Field()); err != nil {
				return nil, invalid("%w", err)
			}
			*part.to = boxed.Mat(raw.Mat(part.from)).Data
		}
	}
	return &claim{
		rank: r.Rank, exact: r.Exact, errorBound: r.ErrorBound, assumptions: r.Assumptions,
		minor: minor{r.Rows, r.Cols}, symbols: w.Symbols, witness: p,
		proof: proof{
			method: r.Proof.Method, cover: minor{r.Proof.CoverRows, r.Proof.CoverCols}, barrier: r.Proof.Barrier,
			shrunk: r.Proof.Shrunk, image: r.Proof.Image, kernel: r.Proof.Kernel, left: r.Proof.Left,
		},
	}, nil
}
