//go:build !purego

package kernel

// GFNI's affine instruction multiplies each byte of a word by an 8×8 matrix of
// bits. So with 8×8 blocks of a and b in words, one instruction makes eight
// products of blocks. The words of eight rows become eight such blocks when their
// bytes are transposed.

// bitTileRows is the height of tileGFNI.
const bitTileRows = 16

// vectorMulAdd accumulates one block of a product, and reports whether the tier can.
// Past the last row of b the workspace is stale, and meets zeros of a.
func (e BitEngine) vectorMulAdd(c, a Bits, column int, b Bits) bool {
	if e.tier != ifma {
		return false
	}
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	words, depthWords := c.Words(), (b.Rows+63)/64
	panelWords := 64 * depthWords * lineWords
	for k := range b.Rows {
		// The instruction takes the rows of a block from last to first.
		to := w.block[k/8*8*lineWords+7-k%8:]
		for j, word := range b.Row(k) {
			to[j>>3*panelWords+j&7*8] = word
		}
	}
	blocksOfB(&w.block[0], (words+lineWords-1)/lineWords*panelWords/8)
	for top := 0; top < c.Rows; top += bitTileRows {
		rows := min(bitTileRows, c.Rows-top)
		for k := range depthWords {
			a.windows(w.strip[k*bitTileRows:][:rows], top, column+64*k, min(64, b.Rows-64*k))
		}
		blocksOfA(&w.strip[0], depthWords*bitTileRows/8)
		for left := 0; left < words; left += lineWords {
			width, panel := min(lineWords, words-left), &w.block[left/lineWords*panelWords]
			target := c.Data[top*c.Stride+left:][:(rows-1)*c.Stride+width]
			tileGFNI(&target[0], 8*c.Stride, rows, 1<<width-1, &w.strip[0], panel, depthWords)
		}
	}
	return true
}

// vectorLookUp is lookUp on vectors. It reports whether the tier has one.
func (e BitEngine) vectorLookUp(sums []line, tables *lineTables, selectors []uint64) bool {
	if e.tier == portable {
		return false
	}
	lookUpAVX2(&sums[0][0], &tables[0][0][0], &selectors[0], len(selectors))
	return true
}
