package wong

import (
	"context"
	"fmt"
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// PowerOverflow returns the least power ℓ ≥ 1 for which some element D of d has
// D^ℓ(from) ⊄ into, and the values of the variables at such a D. The power is 0
// if no element overflows, not even over an extension (Ivanyos et al., Problem
// 13 and Theorem 14). The field may have any size.
//
// The space must be square, with no constant term. It should be spanned by
// matrices of rank one. If it is not, an answer is still right, but the error
// may match [ErrPromise].
//
// For m dense n×n coefficients it takes O(m·n³) field operations.
func PowerOverflow[E any](ctx context.Context, d *matrix.Space[E], from, into *matrix.Subspace[E], opts *Options) (power int, values []E, err error) {
	if err := checkOverflow(d, from, into); err != nil {
		return 0, nil, err
	}
	defer work.Catch("wong", &err)
	e, space := open(ctx, d, opts)
	identity := func(m kernel.Mat[E]) kernel.Mat[E] { return m }
	w := &walk[E]{
		e: e, space: space, forward: identity, backward: identity,
		layers: []linalg.Subspace[E]{raw.Subspace(from)}, target: raw.Subspace(into),
	}
	if !w.overflows() {
		return 0, nil, nil
	}
	values, ok := w.element()
	if !ok {
		return 0, nil, fmt.Errorf("wong: %w: a product of %d coefficients overflows, but matrices of rank one do not span the space",
			ErrPromise, len(w.layers))
	}
	return len(w.layers), values, nil
}

func checkOverflow[E any](d *matrix.Space[E], from, into *matrix.Subspace[E]) error {
	if err := checkSquare(d); err != nil {
		return err
	}
	if d.HasConstant() {
		return fmt.Errorf("wong: %w: the power overflow problem takes no constant term", matrix.ErrShape)
	}
	n, _ := d.Dims()
	for i, u := range []*matrix.Subspace[E]{from, into} {
		what := [...]string{"the subspace to start from", "the subspace to stay in"}[i]
		if u.Field() == nil || u.Ambient() != n {
			return fmt.Errorf("wong: %w: %s is nil, or its vectors do not have length %d", matrix.ErrShape, what, n)
		}
		if err := checkFields(what, u.Field(), d.Field()); err != nil {
			return fmt.Errorf("wong: %w", err)
		}
	}
	return nil
}

// factor is one position in a product of coefficients that overflows.
type factor[E any] struct {
	variable int // whose coefficient stands there
	// Row k of action is what the coefficient of vars[k] does at this position:
	// the functional that the later factors make, on the layer before it.
	vars   []int
	action kernel.Mat[E]
}

// element returns the values of one X in the space whose ℓ-th power overflows,
// after a walk that overflowed at ℓ. It fails only if the promise is broken.
//
// As ℓ is least, a matrix of rank one acts at one position of a product at
// most (Lemma 16). So the space is the sum of the paper's H1, …, Hℓ, and for
// any product of coefficients that overflows, each Hi holds an Xi that acts as
// its i-th factor does. The sum X of those overflows (Lemma 15).
//
// The paper computes each Hi from bases of the matrix spaces D^j. Here a single
// system of at most 2n equations gives X, which saves several powers of n.
func (w *walk[E]) element() (values []E, ok bool) {
	e, product := w.e, w.product()
	// The product's own variables go first, so the solution favours them.
	var unknowns []int
	column, equations := map[int]int{}, 0
	include := func(variable int) {
		if _, known := column[variable]; !known {
			column[variable], unknowns = len(unknowns), append(unknowns, variable)
		}
	}
	for _, f := range product {
		include(f.variable)
		equations += f.action.Cols
	}
	values = e.Zeros(1, w.space.Vars).Data
	if len(unknowns) == 1 {
		values[unknowns[0]] = e.One()
		return values, true
	}
	for _, f := range product {
		for _, variable := range f.vars {
			include(variable)
		}
	}
	system, wanted, top := e.Zeros(len(unknowns), equations), e.Zeros(equations, 1), 0
	for _, f := range product {
		for k, variable := range f.vars {
			copy(system.Row(column[variable])[top:], f.action.Row(k))
		}
		copy(wanted.Data[top:], f.action.Row(slices.Index(f.vars, f.variable)))
		top += f.action.Cols
	}
	solution, ok := linalg.Solve(e, e.Transpose(system), wanted)
	for k, variable := range unknowns {
		values[variable] = solution.At(k, 0)
	}
	return values, ok
}

// product traces a product of coefficients that overflows, last factor first.
func (w *walk[E]) product() []factor[E] {
	e, functional := w.e, w.violated()
	var product []factor[E]
	for i, layer := range slices.Backward(w.layers) {
		vars, pulled := pullBack(e, w.space, functional)
		action := pair(e, pulled, layer)
		k := firstNonzeroRow(e, action)
		product = append(product, factor[E]{variable: vars[k], vars: vars, action: action})
		if i > 0 {
			functional = w.backward(pulled.RowRange(k, k+1))
		}
	}
	return product
}

// probe looks for a single coefficient that overflows at once, against one
// equation of the target only. That costs far less than a layer of the walk, and
// far from the maximum rank it mostly succeeds.
func (w *walk[E]) probe() (variable int, found bool) {
	e := w.e
	if len(w.target.Free) == 0 || w.layers[0].Dim() == 0 {
		return 0, false
	}
	functional := e.Zeros(1, w.space.Rows)
	for j, weight := range linalg.Annihilator(e, w.target).Entries(e, 0) {
		functional.Set(0, j, weight)
	}
	vars, pulled := pullBack(e, w.space, functional)
	if k := firstNonzeroRow(e, pair(e, pulled, w.layers[0])); k >= 0 {
		return vars[k], true
	}
	return 0, false
}

// violated returns, as a row, an equation of the target that the last power breaks.
func (w *walk[E]) violated() kernel.Mat[E] {
	e, equations := w.e, linalg.Annihilator(w.e, w.target)
	columns := linalg.Transpose(e, linalg.Basis(e, w.last))
	for i := 0; ; i++ {
		e.Env.Check()
		functional, values := e.Zeros(1, w.space.Rows), e.Zeros(1, w.last.Dim()).Data
		for j, weight := range equations.Entries(e, i) {
			functional.Set(0, j, weight)
			for k, entry := range columns.Entries(e, j) {
				values[k] = e.Add(values[k], e.Mul(weight, entry))
			}
		}
		if e.FirstNonzero(values) >= 0 {
			return functional
		}
	}
}

// pullBack returns, as rows, functional·Ak for each k in vars. For the other
// variables that product is zero.
func pullBack[E any](e *kernel.Engine[E], space *linalg.Space[E], functional kernel.Mat[E]) (vars []int, rows kernel.Mat[E]) {
	var live []linalg.Term[E] // each with its place in vars as its Row
	for n := range space.Sparse.Len() {
		term := space.Sparse.At(n)
		if weight := functional.At(0, term.Row); term.Var != linalg.Constant && !e.IsZero(weight) {
			if len(vars) == 0 || vars[len(vars)-1] != term.Var {
				vars = append(vars, term.Var)
			}
			live = append(live, linalg.Term[E]{Row: len(vars) - 1, Col: term.Col, Coef: e.Mul(weight, term.Coef)})
		}
	}
	rows = e.Zeros(len(vars)+len(space.Dense), space.Cols)
	for _, term := range live {
		rows.Set(term.Row, term.Col, e.Add(rows.At(term.Row, term.Col), term.Coef))
	}
	for _, c := range space.Dense {
		if c.Var != linalg.Constant {
			e.MulAdd(rows.RowRange(len(vars), len(vars)+1), functional, c.Mat)
			vars = append(vars, c.Var)
		}
	}
	return vars, rows.RowRange(0, len(vars))
}
