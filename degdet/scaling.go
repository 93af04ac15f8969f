package degdet

import "math/big"

// Rows and columns are treated alike, as the two sides of a matrix.
const (
	rowSide = iota
	colSide
)

// dual holds the potentials α and β, and costs for which they are feasible.
type dual struct {
	potential [2][]*big.Int
	costs     pricing
	// horizon, if not nil, is a slack past which an entry can never again join
	// the leading matrix.
	horizon *big.Int
}

// excess sets z to α[row] + β[col] + cost, the degree of an entry, and returns z.
func (d *dual) excess(z *big.Int, variable, row, col int32) *big.Int {
	return z.Add(d.potential[rowSide][row], d.potential[colSide][col]).Add(z, d.costs.of(int(variable)))
}

// descender is a space of full nc-rank in bases that it may change.
type descender interface {
	// descend runs Deg-Det from a feasible d to an optimal one.
	descend(r *run, d *dual) error
}

// minimize returns optimal potentials for an n×n space with the given variables.
//
// The costs are shifted to end at zero, where the paper starts them at one.
// Then zero potentials are feasible, and a shift of the bits rounds up.
//
// An optimal vertex has coordinates that add up to n, and a phase lowers each
// doubled cost by at most one. So it starts within n of its optimum, and takes
// at most n steps, where Proposition 3.3 allows n²m.
func (r *run) minimize(space descender, n int, variables []int, costs pricing, method Method) (*dual, error) {
	highest, lowest := new(big.Int), new(big.Int)
	for k, variable := range variables {
		if cost := costs.of(variable); k == 0 {
			highest, lowest = cost, cost
		} else if cost.Cmp(highest) > 0 {
			highest = cost
		} else if cost.Cmp(lowest) < 0 {
			lowest = cost
		}
	}
	bits := new(big.Int).Sub(highest, lowest).BitLen()
	r.env.Reserve("the potentials", float64(3*n+len(costs))*(64+float64(max(bits, highest.BitLen()))/8))
	d := &dual{potential: [2][]*big.Int{zeros(n), zeros(n)}, costs: make(pricing, len(costs))}
	if method == Descent {
		bits = min(bits, 1)
	} else {
		// A phase takes at most n from a slack, and the next one doubles it.
		d.horizon = big.NewInt(2 * int64(n))
	}
	for shift := bits - 1; shift >= 0; shift-- {
		for _, potentials := range d.potential {
			for _, value := range potentials {
				value.Lsh(value, 1)
			}
		}
		for _, variable := range variables {
			cost := d.costs.of(variable)
			cost.Sub(highest, costs.of(variable)).Rsh(cost, uint(shift)).Neg(cost)
		}
		r.counts.Phases++
		if err := space.descend(r, d); err != nil {
			return nil, err
		}
	}
	for _, alpha := range d.potential[rowSide] {
		alpha.Sub(alpha, highest)
	}
	d.costs = costs
	return d, nil
}

func zeros(n int) []*big.Int {
	values := make([]*big.Int, n)
	for i := range values {
		values[i] = new(big.Int)
	}
	return values
}
