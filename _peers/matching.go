package main

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/degdet/matching"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
)

// compareAssignment times dense assignment. Our time includes copying the table.
func compareAssignment(folder string) error {
	fmt.Println("| costs | n | SciPy | Assign | Verify | degdet.Compute | SciPy / Assign |")
	for _, family := range planted.CostFamilies {
		for _, n := range []int{1000, 4000} {
			if family.Cubic && n > 1000 {
				continue
			}
			if err := assignmentRow(folder, family.Name, family.Table(n, n)); err != nil {
				return err
			}
		}
	}
	return nil
}

func assignmentRow(folder, name string, table [][]float64) error {
	var (
		costs          *matching.Costs[float64]
		result         *matching.Result[float64]
		err, verifyErr error
	)
	assigning := best(func() {
		if costs, err = matching.Dense(table); err == nil {
			result, err = matching.Assign(context.Background(), costs, matching.Goal{}, nil)
		}
	})
	if err != nil {
		return err
	}
	verifying := best(func() { verifyErr = matching.Verify(costs, matching.Goal{}, result) })
	degree, degreeErr := timeDegree(table, result.Cost)
	var data []byte
	for _, row := range table {
		for _, cost := range row {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(cost))
		}
	}
	path := filepath.Join(folder, "costs")
	if err := errors.Join(verifyErr, degreeErr, os.WriteFile(path, data, 0o600)); err != nil {
		return err
	}
	thousandths, driver := int(math.Round(1000*result.Cost)), filepath.Join(folder, "driver", "assignment.py")
	theirs, err := timePeer(thousandths, nil, *python, driver, path, fmt.Sprint(len(table)))
	if err != nil {
		return err
	}
	fmt.Printf("| %s | %d | %s | %s | %s | %s | %.1f× |\n",
		name, len(table), cell(theirs), cell(assigning), cell(verifying), cell(degree), theirs/assigning)
	return nil
}

// timeDegree times the same problem as a degree, or returns +Inf if its costs are not whole.
func timeDegree(table [][]float64, total float64) (float64, error) {
	var edges [][2]int
	var costs []int64
	for i, row := range table {
		for j, cost := range row {
			if cost != math.Trunc(cost) {
				return math.Inf(1), nil
			}
			edges, costs = append(edges, [2]int{i, j}), append(costs, -int64(cost))
		}
	}
	a, err := matrix.Bipartite(field.Rationals{}, len(table), len(table), edges)
	if err != nil {
		return 0, err
	}
	seconds := best(func() {
		result, failure := degdet.Compute(context.Background(), a, costs, nil)
		if err = failure; err == nil && result.Degree.Int64() != -int64(total) {
			err = fmt.Errorf("the degree is %v, and the least cost %v", result.Degree, total)
		}
	})
	return seconds, err
}

// compareMatching times matching in general graphs. Our time includes building
// the lists of neighbours, and LEMON's does not.
func compareMatching(folder string) error {
	program, path := filepath.Join(folder, "matching"), filepath.Join(folder, "edges")
	source := filepath.Join(folder, "driver", "matching.cpp")
	compiler := exec.Command("g++", "-O3", "-march=native", "-w", "-o", program, source, "-llemon")
	if output, err := compiler.CombinedOutput(); err != nil {
		return fmt.Errorf("g++: %w\n%s", err, output)
	}
	fmt.Println("| a million vertices | pairs | LEMON | Maximum | VerifyMaximum | LEMON / Maximum |")
	for _, family := range planted.GraphFamilies {
		var (
			m              *matching.Matching
			err, verifyErr error
			data           []byte
		)
		edges := family.Edges(order)
		computing := best(func() { m, err = matching.Maximum(context.Background(), order, edges, nil) })
		verifying := best(func() { verifyErr = matching.VerifyMaximum(order, edges, m) })
		for _, edge := range edges {
			data = binary.LittleEndian.AppendUint64(data, uint64(edge[0])|uint64(edge[1])<<32)
		}
		if err := errors.Join(err, verifyErr, os.WriteFile(path, data, 0o600)); err != nil {
			return err
		}
		theirs, err := timePeer(m.Size, nil, program, path, fmt.Sprint(order))
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %d | %s | %s | %s | %s |\n",
			family.Name, m.Size, cell(theirs), cell(computing), cell(verifying), ratio(theirs, computing))
	}
	return nil
}
