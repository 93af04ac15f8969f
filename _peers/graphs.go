package main

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

const order = 1_000_000

// shapes gives column k, of five, of a row. Columns out of range are dropped.
var shapes = []struct {
	name    string
	shuffle bool
	column  func(random *rand.Rand, row, k int) int
}{
	{"random", false, func(r *rand.Rand, _, _ int) int { return r.IntN(order) }},
	{"random with a perfect matching", true, func(r *rand.Rand, row, k int) int { return (row + min(k, 1)*r.IntN(order)) % order }},
	{"power law", true, func(r *rand.Rand, _, _ int) int { return int(order * math.Pow(r.Float64(), 4)) }},
	{"grid", false, grid},
	{"grid, shuffled", true, grid},
	{"band, shuffled", true, func(_ *rand.Rand, row, k int) int { return row + k - 2 }},
	{"triangular chain, shuffled", true, func(_ *rand.Rand, row, k int) int { return row + k }},
	{"random band, shuffled", true, func(r *rand.Rand, row, _ int) int { return row + r.IntN(101) - 50 }},
	{"layers, shuffled", true, func(r *rand.Rand, row, k int) int { return row + min(k, 1)*(1000-row%1000+r.IntN(1000)) }},
}

func grid(_ *rand.Rand, row, k int) int { return row + [5]int{-1000, -1, 0, 1, 1000}[k] }

func edgesOf(shape int) [][2]int {
	random := rand.New(rand.NewPCG(1, 1))
	rows, cols := random.Perm(order), random.Perm(order)
	var edges [][2]int
	for i := range order {
		row, first := i, len(edges)
		if shapes[shape].shuffle {
			row = rows[i]
		}
		for k := range 5 {
			col := shapes[shape].column(random, row, k)
			if col < 0 || col >= order {
				continue
			}
			if shapes[shape].shuffle {
				col = cols[col]
			}
			edges = append(edges, [2]int{i, col})
		}
		// Sorted, the order of a row's entries gives no hint to either side.
		slices.SortFunc(edges[first:], func(a, b [2]int) int { return a[1] - b[1] })
	}
	return edges
}

func compareGraphs(folder string) error {
	fmt.Println("| a million rows | rank | SciPy | Compute | Verify | SciPy / Compute |")
	for shape := range shapes {
		edges := edgesOf(shape)
		a, err := matrix.Bipartite(field.Rationals{}, order, order, edges)
		if err != nil {
			return err
		}
		result, err := ncrank.Compute(context.Background(), a, nil)
		if err != nil {
			return err
		}
		var computeErr, verifyErr error
		computing := best(func() { _, computeErr = ncrank.Compute(context.Background(), a, nil) })
		verifying := best(func() { verifyErr = ncrank.Verify(a, result) })
		var data []byte
		for _, edge := range edges {
			data = binary.LittleEndian.AppendUint64(data, uint64(edge[0])|uint64(edge[1])<<32)
		}
		path := filepath.Join(folder, "edges")
		if err := errors.Join(computeErr, verifyErr, os.WriteFile(path, data, 0o600)); err != nil {
			return err
		}
		theirs, err := timePeer(result.Rank, nil, *python, filepath.Join(folder, "driver", "structural.py"), path, fmt.Sprint(order))
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %d | %s | %s | %s | %s |\n", shapes[shape].name, result.Rank,
			cell(theirs), cell(computing), cell(verifying), ratio(theirs, computing))
	}
	return nil
}
