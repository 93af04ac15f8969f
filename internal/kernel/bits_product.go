package kernel

import "sync"

const (
	// bitDepth and bitWidth bound a block of b, in rows and in words. It fills a workspace.
	bitDepth, bitWidth = 1024, blockWords / 1024
	// bitHeight bounds the rows of c in one task.
	bitHeight = 1024
	// lineWords is the width of a tile or a table: one cache line.
	lineWords = 8
)

// MulAdd adds a·b to c, which shares no word with them.
func (e BitEngine) MulAdd(c, a, b Bits) { e.MulAddFrom(c, a, 0, b) }

// MulAddFrom adds to c the product of b.Rows columns of a, from any column on,
// and b. If b has at most 64 rows, c may be b itself.
func (e BitEngine) MulAddFrom(c, a Bits, column int, b Bits) {
	words := c.Words()
	if c.Rows == 0 || words == 0 || b.Rows == 0 {
		return
	}
	cost := float64(c.Rows) * float64(b.Rows+128) * float64(words+lineWords) / 256
	cost *= [...]float64{10, 4, 1}[e.tier]
	across, down := (words+bitWidth-1)/bitWidth, (c.Rows+bitHeight-1)/bitHeight
	if workers := e.Env.Workers(); across*down < 4*workers {
		down = max(down, min(c.Rows/256, (down+workers-1)/workers*workers))
	}
	height := ((c.Rows+down-1)/down + 15) &^ 15
	down = (c.Rows + height - 1) / height
	e.Env.Ranges(across*down, 1, cost, func(task, _ int) {
		top, left := task%down*height, task/down*bitWidth
		bottom, right := min(top+height, c.Rows), min(left+bitWidth, words)
		target, factors := c.View(top, bottom, left, right), a.RowRange(top, bottom)
		for start := 0; start < b.Rows; start += bitDepth {
			e.Env.Check()
			block := b.View(start, min(start+bitDepth, b.Rows), left, right)
			if !e.vectorMulAdd(target, factors, column+start, block) {
				e.mulAddByTables(target, factors, column+start, block)
			}
		}
	})
}

type (
	line [lineWords]uint64
	// lineTables holds, for each four bits of a word of a, the 16 sums of rows
	// of b that those bits can select.
	lineTables [16][16]line
)

// tableSpace is the memory of one task of mulAddByTables.
type tableSpace struct {
	tables    lineTables
	sums      [bitHeight]line
	selectors [bitDepth / 64][bitHeight + lineWords]uint64 // the words of a, by column
}

var tableSpaces = sync.Pool{New: func() any { return new(tableSpace) }}

// mulAddByTables accumulates one block by the method of the four Russians.
func (e BitEngine) mulAddByTables(c, a Bits, column int, b Bits) {
	w := tableSpaces.Get().(*tableSpace)
	defer tableSpaces.Put(w)
	for top := 0; top < c.Rows; top += lineWords {
		for k := 0; k < b.Rows; k += 64 {
			a.windows(w.selectors[k/64][top:min(top+lineWords, c.Rows)], top, column+k, min(64, b.Rows-k))
		}
	}
	sums := w.sums[:c.Rows]
	for left := 0; left < c.Words(); left += lineWords {
		width := min(lineWords, c.Words()-left)
		clear(sums)
		for k := 0; k < b.Rows; k += 64 {
			w.tables.fill(b.View(k, min(k+64, b.Rows), left, left+width))
			if selectors := w.selectors[k/64][:c.Rows]; !e.vectorLookUp(sums, &w.tables, selectors) {
				lookUp(sums, &w.tables, selectors)
			}
		}
		for i := range sums {
			row := c.Data[i*c.Stride+left:][:width]
			for j := range row {
				row[j] ^= sums[i][j]
			}
		}
	}
}

// fill tabulates at most 64 rows of one line each. Entry 0 of a table is always
// zero, and the entries that would need further rows stay stale.
func (t *lineTables) fill(b Bits) {
	for k := range b.Rows {
		table, size := &t[k/4], 1<<(k%4)
		row := &table[size]
		copy(row[:], b.Row(k))
		for index := 1; index < size; index++ {
			from, to := &table[index], &table[size+index]
			to[0], to[1], to[2], to[3] = from[0]^row[0], from[1]^row[1], from[2]^row[2], from[3]^row[3]
			to[4], to[5], to[6], to[7] = from[4]^row[4], from[5]^row[5], from[6]^row[6], from[7]^row[7]
		}
	}
}

// lookUp adds to each sum the entries that its selector picks from the tables.
func lookUp(sums []line, tables *lineTables, selectors []uint64) {
	for i, selector := range selectors {
		sum := &sums[i]
		s0, s1, s2, s3, s4, s5, s6, s7 := sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7]
		for n := 0; selector != 0; n, selector = n+1, selector>>4 {
			x := &tables[n&15][selector&15]
			s0, s1, s2, s3 = s0^x[0], s1^x[1], s2^x[2], s3^x[3]
			s4, s5, s6, s7 = s4^x[4], s5^x[5], s6^x[6], s7^x[7]
		}
		sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}

// mulAddWords adds a·b to c, where all three hold zeros and ones.
func (e BitEngine) mulAddWords(c, a, b Mat[uint64]) {
	product := e.Zeros(c.Rows, c.Cols)
	e.MulAdd(product, e.Pack(a), e.Pack(b))
	eachRow(e.Env, c, func(i int) { addBits(c.Row(i), product.Row(i)) })
}
