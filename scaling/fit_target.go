package scaling

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A target is a wanted marginal: trace·vectors·diag(roots)²·vectorsᵀ, embedded if it is complex.
type target struct {
	trace   float64
	vectors *mat.Dense // orthonormal columns that span its image
	roots   []float64  // positive and descending
}

// newTargets checks two marginals for operators of the given shape. Either may be nil.
func newTargets(marginals [2]shaped, sizes [2]int, block int, tolerance float64) (targets [2]target, err error) {
	trace := float64(sizes[left])
	for s, marginal := range marginals {
		if isNil(marginal) {
			continue
		}
		name := [...]string{left: "the left marginal", right: "the right marginal"}[s]
		if targets[s], err = newTarget(name, marginal, sizes[s], block); err != nil {
			return targets, err
		}
		trace = targets[s].trace
	}
	for s, n := range sizes {
		if targets[s].vectors == nil {
			roots := slices.Repeat([]float64{1 / math.Sqrt(float64(n))}, n*block)
			targets[s] = target{trace, identityStack(n * block).kraus(0), roots}
		}
	}
	traces := [2]float64{targets[left].trace, targets[right].trace}
	return targets, checkTotals("the traces of the marginals are", traces, max(sizes[0], sizes[1]), tolerance)
}

func newTarget(name string, marginal shaped, n, block int) (t target, err error) {
	const zero, rounding = 1e-14, 1e-12
	p, err := embed(name, marginal, n)
	if err != nil {
		return t, err
	}
	if t.trace = mat.Trace(p) / float64(block); !(t.trace > 0 && finite(t.trace)) {
		return t, failure(ErrArgument, "%s has the trace %v", name, t.trace)
	}
	p.Apply(func(_, _ int, x float64) float64 { return x / t.trace }, p)
	if !mat.EqualApprox(p, p.T(), rounding) {
		return t, failure(ErrArgument, "%s is not equal to its adjoint", name)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(n*block, p.RawMatrix().Data), true) {
		return t, failure(ErrArgument, "the eigenvalues of %s cannot be found", name)
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	if values[0] < -rounding {
		return t, failure(ErrArgument, "%s has the negative eigenvalue %.3g", name, values[0]*t.trace)
	}
	var basis [][]float64
	for k, value := range slices.Backward(values) {
		if value > zero*values[len(values)-1] && extendBasis(&basis, mat.Col(nil, k, &vectors), block) {
			t.roots = append(t.roots, slices.Repeat([]float64{math.Sqrt(value)}, block)...)
		}
	}
	t.vectors = mat.DenseCopyOf(mat.NewDense(len(basis), n*block, slices.Concat(basis...)).T())
	return t, nil
}

// extendBasis adds to an orthonormal basis what is new in a unit vector, and then i times that
// if the vectors stand for complex ones. It reports false if too little is new. An eigenvector
// of a complex matrix comes twice, and so counts once.
func extendBasis(basis *[][]float64, vector []float64, block int) bool {
	for range 2 {
		for _, known := range *basis {
			floats.AddScaled(vector, -floats.Dot(vector, known), known)
		}
	}
	length := floats.Norm(vector, 2)
	if length*length*float64(len(vector)) < 0.25 {
		return false
	}
	floats.Scale(1/length, vector)
	if *basis = append(*basis, vector); block == 2 {
		turned := make([]float64, len(vector))
		for j := 0; j < len(vector); j += 2 {
			turned[j], turned[j+1] = -vector[j+1], vector[j]
		}
		*basis = append(*basis, turned)
	}
	return true
}

// rotation returns orthonormal rows in general position, one for each root. Triangular steps
// keep the flag that they start from, and a special one may not lead to the target. A multiple
// of the identity has no flag, and gets the identity.
func (t target) rotation(block int, seed uint64) *mat.Dense {
	n, rank := t.vectors.Dims()
	if rank == n && t.roots[0] == t.roots[rank-1] {
		return identityStack(n).kraus(0)
	}
	var basis [][]float64
	for random := rand.New(rand.NewPCG(seed, 1)); len(basis) < rank; {
		vector := make([]float64, n)
		for j := range vector {
			vector[j] = random.NormFloat64()
		}
		floats.Scale(1/floats.Norm(vector, 2), vector)
		extendBasis(&basis, vector, block)
	}
	return mat.NewDense(rank, n, slices.Concat(basis...))
}

// weighted returns diag(roots)·m.
func (t target) weighted(m *mat.Dense) *mat.Dense {
	var product mat.Dense
	product.Apply(func(i, _ int, x float64) float64 { return x * t.roots[i] }, m)
	return &product
}
