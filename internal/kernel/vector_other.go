//go:build !amd64 || purego

package kernel

// Without assembly the vector routines handle no entries.

type vectorFinish struct{}

func bestTier() tier { return portable }

func (k *prime) useVectors() { k.vector = vectorFinish{} }

func (k *prime) vectorScale(_, _ []uint64, _ uint64, _ bool) (done int) { return 0 }

func (k *prime) vectorDot(_, _ []uint64) (sum uint64, done int) { return 0, 0 }

func (k *prime) vectorReduce(Mat[uint64], []uint64, bool) bool { return false }

func prefetch(*uint64, int, int) {}

func (BitEngine) vectorMulAdd(_, _ Bits, _ int, _ Bits) bool { return false }

func (BitEngine) vectorLookUp([]line, *lineTables, []uint64) bool { return false }

func (k *prime) vectorGather(Mat[uint64], Steps) (done int) { return 0 }

func narrowSchemeFor(uint64, tier) narrowScheme { return narrowScheme{} }

func (k *narrow) vectorCombine(_, _ []uint16, _ uint64, _ *laneConstants) (done int) { return 0 }

func vectorShorten([]uint16, []uint64) (done int) { return 0 }

func vectorWiden([]uint64, []uint16) (done int) { return 0 }
