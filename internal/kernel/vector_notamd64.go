//go:build !amd64 || purego

package kernel

import "unsafe"

// These vector routines exist only for amd64. Elsewhere they handle no entries.

type vectorFinish struct{}

func (k *prime) fitsIFMA() bool { return false }

func (k *prime) vectorReduce(Mat[uint64], []uint64, bool) bool { return false }

func (k *prime) vectorGather(Mat[uint64], Steps) (done int) { return 0 }

func (BitEngine) vectorMulAdd(_, _ Bits, _ int, _ Bits) bool { return false }

func narrowSchemeFor(uint64, tier) narrowScheme { return narrowScheme{} }

func (k *narrow) vectorCombine(_, _ []uint16, _ uint64, _ *laneConstants) (done int) { return 0 }

func vectorShorten([]uint16, []uint64) (done int) { return 0 }

func vectorWiden([]uint64, []uint16) (done int) { return 0 }

func prefetch(unsafe.Pointer, int, int) {}

func (p *Paths[C]) vectorRelax(int, int, []C, int32, C) (least C, done int) { return p.Forbidden, 0 }
