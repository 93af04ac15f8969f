package matching

import (
	"slices"

	"github.com/edmonds/edmonds/internal/work"
)

// Components groups the regular left vertices, or rows, which must be matched.
// A row leads to all the rows of its mate's column. A group leads only to
// earlier ones, and ascends. The groups are the fine blocks of Dulmage and
// Mendelsohn.
//
// This is Tarjan's algorithm, with its own stack, as a path may be as long as
// the matrix.
func (m Matching) Components(env *work.Env, regular func(row int32) bool) (groups [][]int32) {
	type frame struct {
		row, low int32
		rest     []int32
	}
	const unseen, grouped = 0, 1<<31 - 1
	var (
		path []frame
		open []int32
	)
	depth := make([]int32, len(m.OfLeft)) // one more than the place in open
	enter := func(row int32) {
		env.Check()
		open = append(open, row)
		depth[row] = int32(len(open))
		path = append(path, frame{row, depth[row], m.Backward.Neighbours(m.OfLeft[row])})
	}
	for root := range int32(len(depth)) {
		if regular(root) && depth[root] == unseen {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if len(top.rest) > 0 {
				next := top.rest[0]
				switch top.rest = top.rest[1:]; {
				case !regular(next):
				case depth[next] == unseen:
					enter(next)
				default:
					top.low = min(top.low, depth[next])
				}
				continue
			}
			if path = path[:len(path)-1]; top.low < depth[top.row] {
				path[len(path)-1].low = min(path[len(path)-1].low, top.low)
				continue
			}
			group := slices.Sorted(slices.Values(open[top.low-1:]))
			for _, row := range group {
				depth[row] = grouped
			}
			groups, open = append(groups, group), open[:top.low-1]
		}
	}
	return groups
}
