// Identifiability asks which parameters of a model can be found from what is measured.
//
// Perfect data give the output and all its derivatives at time 0. Those are functions
// of the parameters and the initial state. An unknown is determined by them, up to
// finitely many choices, just if its column of their Jacobian takes part in no
// dependence. As many derivatives as there are unknowns are enough.
package main

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/symbolic"
)

// An epidemic: of N people, s are susceptible and i infected. A fraction k of the
// infected is reported.
var (
	states   = []string{"s", "i"}
	rates    = []*symbolic.Formula{symbolic.MustParse("-beta*s*i/N"), symbolic.MustParse("beta*s*i/N - gamma*i")}
	reported = symbolic.MustParse("k*i")
)

// derivative returns the rate of change of a quantity, by the chain rule.
func derivative(quantity *symbolic.Formula) *symbolic.Formula {
	var terms []*symbolic.Formula
	for k, state := range states {
		terms = append(terms, quantity.Diff(state).Mul(rates[k]))
	}
	return symbolic.Sum(terms...)
}

// report treats every name that is not among the unknowns as known.
func report(unknowns ...string) {
	ctx, outputs := context.Background(), []*symbolic.Formula{reported}
	for len(outputs) < len(unknowns) {
		outputs = append(outputs, derivative(outputs[len(outputs)-1]))
	}
	jacobian, err := symbolic.Jacobian(field.Rationals{}, outputs, unknowns)
	if err != nil {
		log.Fatal(err)
	}
	structure, err := symbolic.Explain(ctx, jacobian, nil)
	if err != nil {
		log.Fatal(err)
	}
	var identifiable []string
	for col, name := range unknowns {
		if !slices.Contains(structure.DependentCols, col) {
			identifiable = append(identifiable, name)
		}
	}
	fmt.Printf("of %v, the data give %v\n", unknowns, identifiable)

	// Each vector of the kernel is a way to change the unknowns that no data can see.
	if structure.Result.Rank < len(unknowns) {
		changes, err := symbolic.Kernel(ctx, jacobian, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("  unseen changes:", changes.Transpose())
	}
}

func main() {
	report("s", "i", "beta", "gamma", "k", "N")
	report("s", "i", "beta", "gamma", "k") // a census gives N
	report("s", "i", "beta", "gamma")      // and a survey gives k
}
