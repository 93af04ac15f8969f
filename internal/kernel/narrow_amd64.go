//go:build !purego

package kernel

// narrowSchemeFor puts as many terms into a step as leave room for 128 in a sum.
func narrowSchemeFor(p uint64, t tier) narrowScheme {
	pairsDepth := int(min(2*narrowSteps, (1<<31-1<<16)/(p/2*(p/2)))) &^ 31
	var s narrowScheme
	switch {
	case t == portable:
		return s
	case t == ifma && p < 1<<8:
		s = narrowScheme{terms: 4, depth: narrowDepth, strip: stripBytesAVX512, panel: panelBytesAVX512}
	case t == ifma && pairsDepth >= 128:
		s = narrowScheme{terms: 2, depth: pairsDepth, strip: stripPairsAVX512, panel: panelPairsAVX512}
	case t == ifma:
		s = narrowScheme{terms: 1, depth: narrowSteps, strip: stripLimbsAVX512, panel: panelLimbsAVX512}
	case pairsDepth >= 128:
		s = narrowScheme{terms: 2, depth: pairsDepth, strip: stripPairsAVX2, panel: panelPairsAVX2}
	default:
		s = narrowScheme{terms: 1, depth: narrowSteps, strip: stripLimbsAVX2, panel: panelLimbsAVX2}
	}
	switch {
	case t == avx2:
		s.rows, s.cols, s.tile = 6, 16, tilePairsAVX2
	case s.terms == 4:
		s.rows, s.cols, s.tile = 12, 32, tileBytesVNNI
	default:
		s.rows, s.cols, s.tile = 12, 32, tilePairsVNNI
	}
	return s
}

// vectorCombine sets a prefix of dst to (dst & keep) − f·src, for the factor f of
// the constants, and returns the length of the prefix.
func (k *narrow) vectorCombine(dst, src []uint16, keep uint64, constants *laneConstants) (done int) {
	if done = len(src); k.scheme.cols == 32 {
		scaleNarrowAVX512(&dst[:done][0], &src[0], done, keep, &constants.p)
		return done
	}
	scaleNarrowAVX2(&dst[:done][0], &src[0], done&^15, keep, &constants.p)
	return done &^ 15
}

// vectorShorten copies a prefix of src, and returns its length.
func vectorShorten(dst []uint16, src []uint64) (done int) {
	if activeTier == portable || len(src) < 16 {
		return 0
	}
	done = len(src) &^ 15
	shortenAVX2(&dst[:done][0], &src[0], done)
	return done
}

// vectorWiden copies a prefix of src, and returns its length.
func vectorWiden(dst []uint64, src []uint16) (done int) {
	if activeTier == portable || len(src) < 16 {
		return 0
	}
	done = len(src) &^ 15
	widenAVX2(&dst[:done][0], &src[0], done)
	return done
}
