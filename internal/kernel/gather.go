package kernel

import (
	"math"
	"math/bits"
)

// Lanes is the length of the rows that [Gather] is fastest on.
const Lanes = 32

// Steps is a straight-line program on the rows of a matrix. Step i overwrites
// row Target[i] with the sum of Factor[k] times row Source[k], for k from
// Start[i] to Start[i+1]. The sum may be empty, and never includes the target.
type Steps struct {
	Target []int32
	Start  []int
	Source []int32
	Factor []uint64
}

// Range returns steps [low, high).
func (s Steps) Range(low, high int) Steps {
	return Steps{Target: s.Target[low:high], Start: s.Start[low : high+1], Source: s.Source, Factor: s.Factor}
}

// Gather runs the steps, in order, on the rows of values. With one column for
// each right-hand side, that is a sparse product or a sparse triangular solve.
// Every target and source must be a row of values.
func Gather(e *Engine[uint64], values Mat[uint64], steps Steps) {
	if k, ok := e.bulk.(*prime); ok {
		k.gather(values, steps)
		return
	}
	for i, target := range steps.Target {
		sum := values.Row(int(target))
		clear(sum)
		for n := steps.Start[i]; n < steps.Start[i+1]; n++ {
			e.AddScaled(sum, values.Row(int(steps.Source[n])), steps.Factor[n])
		}
	}
}

// Padded returns the width, no less than cols, at which [Gather] takes the least time.
func Padded(e *Engine[uint64], cols int) int {
	if k, ok := e.bulk.(*prime); ok && k.fitsIFMA() && cols%Lanes >= 4 {
		return (cols/Lanes + 1) * Lanes
	}
	return cols
}

func (k *prime) gather(values Mat[uint64], steps Steps) {
	for left := 0; left < values.Cols && values.Rows > 0; left += Lanes {
		band, done := values.ColRange(left, min(left+Lanes, values.Cols)), 0
		if band.Cols == Lanes {
			done = k.vectorGather(band, steps)
		}
		if done < len(steps.Target) {
			k.scalarGather(band, steps.Range(done, len(steps.Target)))
		}
	}
}

func (k *prime) scalarGather(values Mat[uint64], steps Steps) {
	// So many products fit one word.
	depth := 0
	if k.value < 1<<32 {
		depth = int(min(math.MaxInt32, math.MaxUint64/((k.value-1)*(k.value-1))))
	}
	for i, target := range steps.Target {
		low, high := steps.Start[i], steps.Start[i+1]
		sum, sources, factors := values.Row(int(target)), steps.Source[low:high], steps.Factor[low:high]
		lane := 0
		for ; len(sources) <= depth && lane+8 <= len(sum); lane += 8 {
			k.gatherEight((*[8]uint64)(sum[lane:]), values.Data[lane:], values.Stride, sources, factors)
		}
		for ; lane < len(sum); lane++ {
			sum[lane] = k.gatherOne(values.Data[lane:], values.Stride, sources, factors)
		}
	}
}

// gatherEight forms eight sums, each of which must fit one word.
func (k *prime) gatherEight(sum *[8]uint64, data []uint64, stride int, sources []int32, factors []uint64) {
	var s0, s1, s2, s3, s4, s5, s6, s7 uint64
	for n, factor := range factors[:len(sources)] {
		row := (*[8]uint64)(data[int(sources[n])*stride:])
		s0 += factor * row[0]
		s1 += factor * row[1]
		s2 += factor * row[2]
		s3 += factor * row[3]
		s4 += factor * row[4]
		s5 += factor * row[5]
		s6 += factor * row[6]
		s7 += factor * row[7]
	}
	d := k.divisor
	for lane, total := range [8]uint64{s0, s1, s2, s3, s4, s5, s6, s7} {
		_, sum[lane] = d.divide(total)
	}
}

// gatherOne forms one sum in three words.
func (k *prime) gatherOne(data []uint64, stride int, sources []int32, factors []uint64) uint64 {
	var low, high, top, carry uint64
	for n, factor := range factors[:len(sources)] {
		productHigh, productLow := bits.Mul64(factor, data[int(sources[n])*stride])
		low, carry = bits.Add64(low, productLow, 0)
		high, carry = bits.Add64(high, productHigh, carry)
		top += carry
	}
	if top != 0 || high >= k.value {
		high = k.reduce(top, high) // top > 0 only if p is far above it
	}
	return k.reduce(high, low)
}
