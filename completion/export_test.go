package completion

import (
	"context"
	"fmt"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix"
)

// MaxDepth is how deep a formula may be nested.
const MaxDepth = maxDepth

// MaxDIMACS points to the limit on the bytes of a file.
var MaxDIMACS = &maxDIMACS

// IsZero returns the equation p = 0.
func IsZero[E any](p Formula[E]) Sentence[E] { return p.isZero() }

// Length returns the number of symbols in p.
func Length[E any](p Formula[E]) int { return p.root.length }

// CheckCNF reports what the reductions would refuse in c, without running one.
func CheckCNF[E any](f field.Field[E], c *CNF) error { return checkCNF(f, c) }

// AlwaysFindRoots makes searches use eigenvalues in every field, until restore is called.
func AlwaysFindRoots() (restore func()) {
	previous := rootsFrom
	rootsFrom = 1
	return func() { rootsFrom = previous }
}

// CheckProbes has each probe decide each limit on sign·rank, whose least value is best.
func CheckProbes[E any](ctx context.Context, a *matrix.Space[E], sign, best int) error {
	_, err := run(ctx, a, nil, func(j *job[E]) (*struct{}, error) {
		s := newSearch(j, sign)
		s.ceiling = func(b *block[E]) int { return len(b.rows) }
		g := s.newGroup(splitBlocks(j.e, j.space), zeros(j.e, a.Vars()))
		s.prepare(g)
		probes := map[string]func(int) ([]E, bool){"branching": newBrancher(s, g).probe}
		if sign > 0 || len(g.parts) == 1 {
			probes["subspaces"] = s.subspaceProbe(g)
		}
		for name, probe := range probes {
			for limit := g.bound; limit <= best+1; limit++ {
				point, found := probe(limit)
				if found {
					s.moveTo(g, point)
				}
				if found != (limit >= best) || found && g.cost > limit {
					return nil, fmt.Errorf("%s: found = %t for cost %d, and the best is %d", name, found, limit, best)
				}
			}
		}
		if g.bound > best {
			return nil, fmt.Errorf("the bound %d is past the best cost %d", g.bound, best)
		}
		return nil, nil
	})
	return err
}
