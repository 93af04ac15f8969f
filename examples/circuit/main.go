// Circuit finds the index of a circuit's equations, which says whether an
// integrator can be trusted with them. The pattern of the equations gives the
// wrong index. The program finds the equations at fault, and mends the system.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/field"
)

// An inductor joins each end of a resistor to ground:
//
//	ground ── L1 ── (1) ── R ── (2) ── L2 ── ground
//
// The unknowns are the voltages v1 and v2 at the nodes, and the currents i1 and
// i2 that leave them through the inductors. Each row is an equation, and s is
// d/dt. The first two say that no charge gathers at a node.
const circuit = `
	 1/R, -1/R,  1,     0
	-1/R,  1/R,  0,     1
	-1,    0,    L1*s,  0
	 0,   -1,    0,     L2*s`

func main() {
	ctx := context.Background()
	a, err := pencil.Parse(circuit, field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pencil.Compute(ctx, a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("index %d, degrees of freedom %d, proved: %t\n", result.Index, result.Freedom, result.Exact)

	// The answer holds for all values of R, L1 and L2 but special ones. Verify
	// checks its proof, so you need not trust the search.
	if err := pencil.Verify(a, result); err != nil {
		log.Fatal(err)
	}

	// Structural analysis sees two node equations in two voltages, and concludes
	// that they give the voltages. But the voltages cancel in their sum, which
	// says i1 + i2 = 0. So the two currents cannot start as they please.
	pattern := result.Pattern
	fmt.Printf("\nthe pattern says index %d, degrees of freedom %d\n", pattern.Index, pattern.Degrees[3])
	for _, c := range pattern.Cancellations {
		fmt.Printf("it is fooled by equations %v, in the unknowns %v\n", c.Equations, c.Unknowns)
	}

	// Reduce adds derivatives of some equations to others, until none is hidden.
	// The new system has the same solutions, and keeps i1 + i2 = 0 itself, so an
	// integrator cannot drift away from it.
	reduction, err := pencil.Reduce(ctx, a, nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := pencil.VerifyReduction(a, reduction); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("\n%v\n\n%v\n", reduction, reduction.System)
	if result, err = pencil.Compute(ctx, reduction.System, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("now the index is %d\n", result.Index)
}
