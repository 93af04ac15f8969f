//go:build (amd64 || arm64) && !purego

package kernel

// limbScheme uses 32×32-bit products, and takes the fewest limbs that let 64
// terms share a word. Three by two limbs serve any size. The tile has 6 rows of 8 words.
func limbScheme(size int, tile func(sums, strip, panel *uint64, steps int)) scheme {
	s := scheme{rows: 6, tile: tile}
	for _, limbs := range [][2]int{{1, 1}, {2, 1}, {2, 2}, {3, 2}} {
		s.aLimbs, s.bLimbs = limbs[0], limbs[1]
		s.aBits, s.bBits = (size+s.aLimbs-1)/s.aLimbs, (size+s.bLimbs-1)/s.bLimbs
		s.depth = min(maxDepth, headroom(64, s.aBits, s.bBits)/s.aLimbs)
		if s.bBits <= 32 && s.depth >= 64 {
			break
		}
	}
	s.cols = 8 / s.bLimbs
	if s.bLimbs == 2 {
		s.planeShift = uint(s.bBits)
	}
	return s
}
