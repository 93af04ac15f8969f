//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// vectorRelax is Relax on the first columns, and says how many it took.
func (p *Paths[C]) vectorRelax(low, high int, costs []C, row int32, offset C) (least C, done int) {
	if done = (high - low) &^ 7; done == 0 || !cpu.X86.HasAVX2 {
		return p.Forbidden, 0
	}
	distance, price, cost := wordsOf(p.Distance[low:high]), wordsOf(p.Price[low:high]), wordsOf(costs[low:high])
	from, added, forbidden := wordsOf(p.From[low:high]), *wordsOf([]C{offset}), *wordsOf([]C{p.Forbidden})
	var result uint64
	if C(1)/2 != 0 {
		result = relaxFloatsAVX2(distance, price, cost, from, done, uint64(row), added, forbidden)
	} else {
		result = relaxIntegersAVX2(distance, price, cost, from, done, uint64(row), added, forbidden)
	}
	return *(*C)(unsafe.Pointer(&result)), done
}

func wordsOf[C int64 | float64](numbers []C) *uint64 { return (*uint64)(unsafe.Pointer(&numbers[0])) }
