package main

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/degdet/matching"
	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/ncrank/quiver"
	"github.com/edmonds/edmonds/scaling"
	"github.com/edmonds/edmonds/scaling/brascamplieb"
	"github.com/edmonds/edmonds/symbolic"
)

type task = func(ctx context.Context) error

var (
	rationals field.Field[*big.Rat] = field.Rationals{}
	gf2       field.Field[uint64]   = must(field.NewPrime(2))
)

var jobs = []job{
	{"`Dense.Solve` over Q, n×n", [2]int{500, 1581}, solveJob},
	{"`Dense.Rank` over GF(2), n×n", [2]int{4096, 12953}, binaryJob},
	{"`ncrank.Rank` modulo 42013, the Laplacian of an n×n grid", [2]int{300, 949}, familyJob("grid%[1]dx%[1]d")},
	{"`ncrank.Rank` modulo 42013, the boundary map ch7-n-b4", [2]int{6, 8}, familyJob("ch7-%d-b4")},
	{"`symbolic.Rank`, n×n quadratics, with reading", [2]int{200, 632}, quadraticsJob},
	{"`symbolic.Rank`, a truss of n joints, with `Jacobian`", [2]int{2000, 20000}, trussJob},
	{"`pencil.Compute`, a ladder circuit of n nodes", [2]int{10000, 100000}, ladderJob},
	{"`degdet.ComputeMinors`, n×n with 2n rank-one coefficients", [2]int{30, 95}, minorsJob},
	{"`matching.Assign`, n×n uniform costs", [2]int{1000, 3162}, denseAssignmentJob},
	{"`matching.Assign`, n rows of ten costs", [2]int{10000, 100000}, sparseAssignmentJob},
	{"`matching.Maximum`, n vertices of mean degree 3", [2]int{1000000, 10000000}, maximumJob},
	{"`quiver.HarderNarasimhan`, an n×n grid with 30 generators", [2]int{20, 63}, filtrationJob},
	{"`quiver.Skyscraper`, an n×n grid with 8 generators", [2]int{6, 19}, skyscraperJob},
	{"`brascamplieb.Constant`, n maps of rank 5 in dimension 20", [2]int{50, 500}, constantJob},
	{"`scaling.FitLog`, transport between n points on a line", [2]int{1000, 3162}, transportJob},
}

func failure[T any](_ T, err error) error { return err }

func solveJob(n int) task {
	a, b := planted.RationalJob{Rows: n, Cols: n}.Input()
	return func(context.Context) error { return failure(a.Solve(b)) }
}

func binaryJob(n int) task {
	a := sharedMatrix(must(field.NewPrime(2)), n)
	return func(context.Context) error { return failure(a.Rank(), nil) }
}

func familyJob(pattern string) func(int) task {
	return func(n int) task {
		m, _ := planted.Family(fmt.Sprintf(pattern, n))
		a := must(matio.Read(bytes.NewReader(m.Market()), must(field.NewPrime(42013)), nil))
		return func(ctx context.Context) error { return failure(ncrank.Rank(ctx, a, nil)) }
	}
}

func quadraticsJob(n int) task {
	text := quadraticsText(rand.New(rand.NewPCG(1, 1)), n)
	return func(ctx context.Context) error {
		return failure(symbolic.Rank(ctx, must(symbolic.Parse(text, rationals)), nil))
	}
}

// trussJob joins each joint to the four before it.
func trussJob(joints int) task {
	var lengths []*symbolic.Formula
	for j := range joints {
		for i := max(0, j-4); i < j; i++ {
			const length = "(x%[1]d - x%[2]d)^2 + (y%[1]d - y%[2]d)^2 + (z%[1]d - z%[2]d)^2"
			lengths = append(lengths, symbolic.MustParse(fmt.Sprintf(length, i, j)))
		}
	}
	return func(ctx context.Context) error {
		return failure(symbolic.Rank(ctx, must(symbolic.Jacobian(rationals, lengths, nil)), nil))
	}
}

// ladderJob has a capacitor from each node to the ground, a resistor to the next, and a voltage source.
func ladderJob(nodes int) task {
	var terms []pencil.Term[*big.Rat]
	add := func(row, col, power, value int) {
		coef := big.NewRat(int64(value), 1)
		terms = append(terms, pencil.Term[*big.Rat]{Row: row, Col: col, Power: power, Coef: coef})
	}
	for i := range nodes {
		add(i, i, 1, 1+i%7)
		if conductance := 1 + i%5; i > 0 {
			add(i, i, 0, conductance)
			add(i-1, i-1, 0, conductance)
			add(i, i-1, 0, -conductance)
			add(i-1, i, 0, -conductance)
		}
	}
	add(0, nodes, 0, 1)
	add(nodes, 0, 0, 1)
	a := must(pencil.FromTerms(rationals, nodes+1, nodes+1, terms))
	return func(ctx context.Context) error { return failure(pencil.Compute(ctx, a, nil)) }
}

func minorsJob(n int) task {
	s := planted.New[uint64](must(field.NewPrime(1<<31-1)), 1)
	a, costs := must(matrix.RankOne(s.Dense(n, 2*n), s.Dense(n, 2*n))), make([]int64, 2*n)
	for k := range costs {
		costs[k] = s.Int64N(1 << 20)
	}
	return func(ctx context.Context) error { return failure(degdet.ComputeMinors(ctx, a, costs, nil)) }
}

func denseAssignmentJob(n int) task {
	costs := must(matching.Dense(planted.CostFamilies[0].Table(n, n)))
	return func(ctx context.Context) error { return failure(matching.Assign(ctx, costs, matching.Goal{}, nil)) }
}

func sparseAssignmentJob(n int) task {
	random, entries := rand.New(rand.NewPCG(1, 1)), make([]matching.Entry[int64], 10*n)
	for k := range entries {
		col := (k + min(1, k/n)*random.IntN(n)) % n
		entries[k] = matching.Entry[int64]{Row: k % n, Col: col, Cost: random.Int64N(math.MaxInt32)}
	}
	costs := must(matching.Sparse(n, n, entries))
	return func(ctx context.Context) error { return failure(matching.Assign(ctx, costs, matching.Goal{}, nil)) }
}

func maximumJob(n int) task {
	edges := planted.GraphFamilies[0].Edges(n)
	return func(ctx context.Context) error { return failure(matching.Maximum(ctx, n, edges, nil)) }
}

// module returns a persistence module whose generators are all born at the corner.
func module(side, generators int) *quiver.Representation[uint64] {
	s := planted.New(gf2, 1)
	relations := make([][2]int, 2*generators)
	coefficients := matrix.NewDense(gf2, generators, len(relations), nil)
	for k := range relations {
		for relations[k][0]+relations[k][1] < side/3 {
			relations[k] = [2]int{s.IntN(side), s.IntN(side)}
		}
		for range 3 {
			coefficients.Set(s.IntN(generators), k, 1)
		}
	}
	return must(quiver.Presented(side, side, make([][2]int, generators), relations, coefficients))
}

func filtrationJob(side int) task {
	r, theta := module(side, 30), make([]int64, side*side)
	theta[0] = 1
	return func(ctx context.Context) error { return failure(quiver.HarderNarasimhan(ctx, r, theta, nil, nil)) }
}

func skyscraperJob(side int) task {
	r := module(side, 8)
	return func(ctx context.Context) error { return failure(quiver.Skyscraper(ctx, r, nil, nil)) }
}

func constantJob(count int) task {
	s, maps := planted.New(rationals, 1), make([]*matrix.Dense[*big.Rat], count)
	for j := range maps {
		maps[j] = s.Dense(5, 20)
	}
	exponents := slices.Repeat([]*big.Rat{big.NewRat(4, int64(count))}, count)
	return func(ctx context.Context) error { return failure(brascamplieb.Constant(ctx, maps, exponents, nil)) }
}

func transportJob(n int) task {
	const epsilon = 1e-3
	points, logs := rand.New(rand.NewPCG(1, 1)).Perm(2*n), mat.NewDense(n, n, nil)
	logs.Apply(func(i, j int, _ float64) float64 {
		return -math.Pow(float64(points[i]-points[n+j])/float64(2*n), 2) / epsilon
	}, logs)
	return func(ctx context.Context) error {
		fit, err := scaling.FitLog(ctx, logs, nil, nil, nil)
		if err == nil && fit.Stop != scaling.Converged {
			err = fmt.Errorf("the fit stopped with %v", fit.Stop)
		}
		return err
	}
}
