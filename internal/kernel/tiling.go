package kernel

import "github.com/edmonds/edmonds/internal/work"

// tiling cuts the result of a product into tasks.
type tiling struct {
	rows, cols int // a task holds whole tiles of this shape; cols is a power of two
	// A task is at most widest columns wide, and is cut below narrowest only by the edge.
	narrowest, widest int
	cost              float64 // of the whole, in nanoseconds
}

// run calls task on each part of a matrix with so many rows and columns. Each task
// packs its own blocks of b, so tasks are as tall as the number of workers allows.
func (t tiling) run(env *work.Env, rows, cols int, task func(top, bottom, left, right int)) {
	whole := func(columns int) int { return (columns + t.cols - 1) & -t.cols }
	height, width, wanted := min(rows, 4096), t.widest, 1
	if workers := env.Workers(); workers > 1 && t.cost > 100e3 {
		wanted = workers * min(8, 1+int(t.cost/2e6))
	}
	if cols >= rows || cols >= 4*width {
		width = min(width, max(t.narrowest, whole(cols/wanted)))
	}
	across := (cols + width - 1) / width
	width = whole((cols + across - 1) / across)
	across = (cols + width - 1) / width
	if across < wanted {
		down := (wanted + across - 1) / across
		height = min(height, max(4*t.rows, (rows/down+t.rows)/t.rows*t.rows))
	}
	down := (rows + height - 1) / height
	env.Ranges(across*down, 1, t.cost, func(number, _ int) {
		top, left := number/across*height, number%across*width
		task(top, min(top+height, rows), left, min(left+width, cols))
	})
}
