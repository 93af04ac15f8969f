package completion_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"os"
	"strings"

	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func Example() {
	ctx, f := context.Background(), must(field.NewPrime(7))
	a := must(matio.Parse(`[[x, 1, 2], [2, y, 4], [3, 3, x+5]]`, f))

	least := must(completion.MinRank(ctx, a, nil))
	fmt.Println("least rank", least.Rank, "at", least.Point, "exact:", least.Exact)
	greatest := must(completion.MaxRank(ctx, a, nil))
	fmt.Println("greatest rank", greatest.Rank, "exact:", greatest.Exact)
	// Output:
	// least rank 1 at [1 2] exact: true
	// greatest rank 3 exact: true
}

// The row-partitionable matrix of Buss, Frandsen and Shallit, §13.
func ExampleMinCompletion() {
	a := must(matio.Parse(`
		 3, 7, -2, x1, x2
		 2, 4, x3, x4, x5
		-3, 5,  6,  2, x6
		 7, 2,  9,  1,  4`, field.Rationals{}))
	result := must(completion.MinCompletion(context.Background(), a, nil))
	fmt.Println(result.Rank, must(a.Evaluate(result.Point)).Rank(), completion.Verify(a, result))
	// Output: 3 3 <nil>
}

func ExampleMinRank_infiniteField() {
	a := must(matio.Parse(`[[x, 2], [1, x]]`, field.Rationals{}))
	_, err := completion.MinRank(context.Background(), a, nil)
	if why, ok := errors.AsType[*completion.StructureError](err); ok {
		fmt.Println(why)
	}
	// Output: entry (1, 1): the variable x occurs more than once
}

func ExampleMaxRankOverClosure() {
	ctx, f := context.Background(), must(field.NewPrime(2))
	a := must(matio.Parse(`[[x, 0, 0], [0, y, 0], [0, 0, x+y]]`, f))
	fmt.Println("over GF(2):", must(completion.MaxRank(ctx, a, nil)).Rank)
	fmt.Println("over its extensions:", must(completion.MaxRankOverClosure(ctx, a, nil)).Rank)
	// Output:
	// over GF(2): 2
	// over its extensions: 3
}

func ExampleMaxCompletion() {
	a := must(matio.Parse(`[[x, 1, 1], [1, y, 1], [1, 1, 0]]`, must(field.NewPrime(2))))
	result := must(completion.MaxCompletion(context.Background(), a, nil))
	fmt.Println(result.Rank, result.Point)
	// Output: 3 [0 1]
}

func ExampleSingularOverClosure() {
	for _, text := range []string{`[[x, -1], [1, x]]`, `[[1+x, x], [-x, 1-x]]`, `[[1, x], [0, 1]]`} {
		a := must(matio.Parse(text, field.Rationals{}))
		fmt.Println(must(completion.SingularOverClosure(context.Background(), a, nil)).Answer)
	}
	// Output:
	// yes
	// probably no
	// no
}

// Six Fibonacci numbers have a recurrence of order two, which continues them.
func ExampleMinSeries() {
	f := must(field.NewPrime(1009))
	series := must(completion.MinSeries(context.Background(), f, 1, []uint64{0, 1, 1, 2, 3, 5}, nil))
	tenLetters := make([]int, 10)
	fmt.Println(series.Rank, series.Coefficient(tenLetters...))
	// Output: 2 55
}

func ExampleFormulaToDeterminant() {
	f := must(field.NewPrime(101))
	x, y := completion.Variable[uint64](0), completion.Variable[uint64](1)
	a := must(completion.FormulaToDeterminant(f, x.Mul(y).Sub(completion.Constant[uint64](3))))
	fmt.Println(must(a.Evaluate([]uint64{6, 7})).Det())
	// Output: 39
}

// Has 2 a square root other than 3, modulo 7?
func ExampleSentenceToMinRank() {
	f := must(field.NewPrime(7))
	x, two, three := completion.Variable[uint64](0), completion.Constant[uint64](2), completion.Constant[uint64](3)
	a, k, err := completion.SentenceToMinRank(f, x.Mul(x).Equals(two).And(x.Equals(three).Not()))
	if err != nil {
		log.Fatal(err)
	}
	decision := must(completion.RankAtMost(context.Background(), a, k, nil))
	fmt.Println(decision.Answer, decision.Result.Point[0])
	// Output: yes 4
}

func ExampleCNFToMinRank() {
	f := must(field.NewPrime(2))
	cnf := must(completion.ReadDIMACS(strings.NewReader("p cnf 3 3\n1 2 3 0\n-1 0\n1 -3 0\n")))
	a, k, err := completion.CNFToMinRank(f, cnf)
	if err != nil {
		log.Fatal(err)
	}
	result := must(completion.MinRank(context.Background(), a, nil))
	fmt.Println("false clauses:", result.Rank-k)
	fmt.Println(must(completion.Assignment(f, cnf, result.Point)))
	// Output:
	// false clauses: 0
	// [false true false]
}

// The matrix has rank 1 at x = √2, so a solver for the reals answers sat.
func ExampleWriteSMTLIB() {
	var f field.Field[*big.Rat] = field.Rationals{}
	a := must(matio.Parse(`[[x, 2], [1, x]]`, f))
	if err := completion.WriteSMTLIB(os.Stdout, f, must(completion.MinRankToSentence(a, 1))); err != nil {
		log.Fatal(err)
	}
	// Output:
	// (set-option :produce-models true)
	// (set-logic QF_NRA)
	// (declare-const x1 Real)
	// (declare-const x2 Real)
	// (declare-const x3 Real)
	// (declare-const x4 Real)
	// (declare-const x5 Real)
	// (assert (= 0 (+ (* 2 x3) (* x1 x2))))
	// (assert (= 0 (+ x2 (* x1 x3))))
	// (assert (= 0 (+ (* x4 x2) (+ (* x5 x3) (- 1)))))
	// (check-sat)
}
