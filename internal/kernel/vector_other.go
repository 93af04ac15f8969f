//go:build !(amd64 || arm64) || purego

package kernel

// Without assembly the vector routines handle no entries.

var tierNames = []string{"portable"}

func bestTier() tier { return portable }

func (k *prime) useVectors() { k.vector = vectorFinish{} }

func (k *prime) vectorScale(_, _ []uint64, _ uint64, _ bool) (done int) { return 0 }

func (k *prime) vectorDot(_, _ []uint64) (sum uint64, done int) { return 0, 0 }

func (BitEngine) vectorLookUp([]line, *lineTables, []uint64) bool { return false }
