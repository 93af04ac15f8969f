// Modelling finds an error in a model that the usual structural test misses, and
// names the equations at fault.
//
// The model is a circuit. A source feeds resistor 1, then resistors 2 and 3 in
// parallel. Its author wrote the balance of currents at every node, and forgot to
// fix the potential of one of them as the ground.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// The currents through the source and the resistors, and the potentials of the nodes.
var unknowns = []string{"i0", "i1", "i2", "i3", "va", "vb", "vc"}

// equation is a row of the Jacobian. The laws of physics give exact numbers,
// and a parameter whose value is not known exactly is a variable.
type equation struct{ name, row string }

func main() {
	model := []equation{
		{"balance at a", "1, -1,  0,  0,  0,  0,  0"},
		{"balance at b", "0,  1, -1, -1,  0,  0,  0"},
		{"balance at c", "-1, 0,  1,  1,  0,  0,  0"},
		{"source", "      0,  0,  0,  0,  1,  0, -1"},
		{"resistor 1", "  0, r1,  0,  0, -1,  1,  0"},
		{"resistor 2", "  0,  0, r2,  0,  0, -1,  1"},
		{"resistor 3", "  0,  0,  0, r3,  0, -1,  1"},
	}

	// The structural test asks only where the nonzeros are, and sees nothing wrong.
	fmt.Printf("structural rank: %d of %d\n", blockForm(structure(jacobian(model))).Rank, len(unknowns))

	// With the exact numbers kept, things cancel, whatever the resistances are.
	form := blockForm(jacobian(model))
	fmt.Printf("true rank: %d of %d\n", form.Rank, len(unknowns))
	for _, row := range form.Overdetermined.Rows {
		fmt.Println("  redundant:", model[row].name)
	}
	for _, col := range form.Underdetermined.Cols {
		fmt.Println("  undetermined:", unknowns[col])
	}

	// So drop one of those equations, and fix one of those unknowns.
	model[2] = equation{"ground at c", "0, 0, 0, 0, 0, 0, 1"}
	fmt.Printf("with a ground: %d of %d\n", blockForm(jacobian(model)).Rank, len(unknowns))
}

func jacobian(model []equation) *matrix.Space[*big.Rat] {
	var text strings.Builder
	for _, e := range model {
		fmt.Fprintln(&text, e.row)
	}
	a, err := matio.Parse(text.String(), field.Rationals{})
	if err != nil {
		log.Fatal(err)
	}
	return a
}

// structure gives every nonzero a variable of its own.
func structure(a *matrix.Space[*big.Rat]) *matrix.Space[*big.Rat] {
	var nonzeros [][2]int
	for term := range a.Terms() {
		nonzeros = append(nonzeros, [2]int{term.Row, term.Col})
	}
	rows, cols := a.Dims()
	pattern, err := matrix.Bipartite(a.Field(), rows, cols, nonzeros)
	if err != nil {
		log.Fatal(err)
	}
	return pattern
}

// blockForm returns the Dulmage–Mendelsohn form, with its proof checked.
func blockForm(a *matrix.Space[*big.Rat]) *ncrank.BlockForm[*big.Rat] {
	form, err := ncrank.Blocks(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := ncrank.VerifyBlocks(a, form); err != nil {
		log.Fatal(err)
	}
	return form
}
