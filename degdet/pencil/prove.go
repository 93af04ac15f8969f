package pencil

import (
	"slices"

	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/ncrank"
)

// The upper bounds treat each monomial in the parameters as a variable of its
// own that commutes only with s. That can only raise a degree, and then
// subspaces prove it. For a mixed matrix it raises none (Murota, 2000).

// longChain bounds the lines of a matrix that proves a minimal index above 0.
const longChain = 2000

// prove returns the result for the structure at a sample, with the best upper bounds.
func (r *run[E]) prove(x *sample[E], seen structure) (result *Result[E], err error) {
	result = resultOf[E](r.a.shape(), seen)
	proof, rank := &result.Proof, len(seen.degrees)
	proof.Point = x.witness
	quick := r.Quick && !x.faithful
	var tighten tightener[E]
	if !quick {
		tighten = func(leading *series[E], matched int) (combinations [2]*linalg.Subspace[E]) {
			if err == nil {
				combinations, err = r.tighten(x.point, leading, matched)
			}
			return combinations
		}
	}
	lines := []line{{r.whole.level, 0}}
	s := r.whole.clone()
	relax(r.e, s, rank, tighten, func(done round[E]) {
		r.e.Env.Reserve("the steps of the proof", 24*float64(len(lines))*float64(len(r.a.rows)+r.a.cols))
		step := Step[E]{RowWeights: done.weights[rowSide], ColWeights: done.weights[colSide], Drop: done.drop}
		if u := done.combinations[rowSide]; u != nil {
			step.Rows = raw.WrapSubspace(r.e, *u)
		}
		if u := done.combinations[colSide]; u != nil {
			step.Cols = raw.WrapSubspace(r.e, *u)
		}
		proof.Steps, lines = append(proof.Steps, step), append(lines, line{s.level, s.offset})
	})
	if err != nil {
		return nil, err
	}
	result.Upper = bounds(lines, r.patternRank())
	if len(result.Upper) > rank && !quick {
		if proof.Rank, err = r.proveRank(); err != nil {
			return nil, err
		}
		result.Upper = bounds(lines, min(len(result.Upper), r.a.cols-proof.Rank.gap()))
	}
	if !result.DegreesExact() {
		return result, nil
	}
	if result.Exact = x.faithful || isForced(r.a.shape(), seen); !result.Exact && !quick {
		result.Exact, err = r.proveMinimal(seen, proof)
	}
	return result, err
}

// tighten is the tightener in the field of the matrix. The point says where to look.
func (r *run[E]) tighten(p *point[E], leading *series[E], matched int) (found [2]*linalg.Subspace[E], err error) {
	// A combination may have a denominator that the prime divides, and so no value.
	if v, err := p.evaluate(r.e.Env, leading, r.monomials); err == nil {
		rank, knots := v.knots(matched)
		if rank == matched {
			return found, nil
		}
		if !slices.ContainsFunc(leading.entries, func(x entry[E]) bool { return x.variable != linalg.Constant }) {
			return untie(r.e, leading, knots), nil
		}
	}
	proof, err := r.shrink(leading.space(r.e))
	if err != nil {
		return found, err
	}
	// Those rows and columns meet in a block of zeros.
	rows := linalg.Kernel(r.e, leading.size[rowSide], linalg.From(linalg.Basis(r.e, raw.Subspace(proof.Image))))
	cols := raw.Subspace(proof.Shrunk)
	for side, u := range []*linalg.Subspace[E]{&rows, &cols} {
		if !linalg.IsCoordinate(r.e, *u) {
			found[side] = u
		}
	}
	return found, nil
}

// shrink returns the subspaces that prove the nc-rank of a space.
func (r *run[E]) shrink(s *linalg.Space[E]) (*Shrinking[E], error) {
	result, err := ncrank.Compute(r.ctx, raw.WrapSpace(r.e, s), r.rankOptions())
	if err != nil {
		return nil, work.Propagate(err)
	}
	return &Shrinking[E]{result.Shrunk, result.Image}, nil
}

func (p *Shrinking[E]) gap() int { return p.Shrunk.Dim() - p.Image.Dim() }

// proveRank bounds the dimension of the kernel from below.
func (r *run[E]) proveRank() (proof *Shrinking[E], err error) {
	if r.rank == nil {
		r.rank, err = r.shrink(r.linearized())
	}
	return r.rank, err
}

// proveMinimal looks for a proof of the minimal indices of a pencil whose degrees are proved.
func (r *run[E]) proveMinimal(seen structure, proof *Proof[E]) (proved bool, err error) {
	longest := slices.Max(slices.Concat(seen.minimal[:]...))
	if longest > 0 && float64(longest+1)*float64(len(r.a.rows)+r.a.cols) > longChain {
		return len(r.a.parameters) == 0 && r.hasMinimalIndices(seen), nil
	}
	var found [2][]Shrinking[E]
	for side, indices := range seen.minimal {
		for _, index := range slices.Compact(slices.Clone(indices)) {
			p, err := r.shrink(r.chain(side, index))
			if err != nil || p.gap() != kernelDim(indices, index) {
				return false, err
			}
			found[side] = append(found[side], *p)
		}
	}
	proof.Left, proof.Right = found[rowSide], found[colSide]
	return true, nil
}
