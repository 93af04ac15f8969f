//go:build !purego

package kernel

import "math"

// vectorGather runs a prefix of the steps on the first Lanes columns of values,
// and returns its length. It stops early at a row that values does not have.
//
// A sum is reduced after every depth terms, and the residue starts the next sum.
func (k *prime) vectorGather(values Mat[uint64], steps Steps) (done int) {
	run, depth, constants := gatherAVX2, 0, k.vector.constants
	switch {
	case k.fitsIFMA():
		if run, depth = gatherIFMASingle, 1<<12-1; k.scheme.planeShift != 0 {
			run = gatherIFMADouble
		}
	case k.tier == avx2 && k.value < 1<<32:
		depth = int(min(math.MaxInt32, (math.MaxUint64-k.value)/((k.value-1)*(k.value-1))))
		_, radix := k.divide(1 << 32)
		constants = [7]uint64{k.value, k.shoup(1) >> 32, radix, k.shoup(radix) >> 32}
	}
	count, terms := len(steps.Target), min(len(steps.Source), len(steps.Factor))
	if depth == 0 || count == 0 || terms == 0 || steps.Start[0] < 0 {
		return 0
	}
	_, _ = steps.Start[count], values.Row(values.Rows - 1)[Lanes-1]
	return count - run(&values.Data[0], 8*values.Stride, values.Rows, &steps.Target[0], &steps.Start[0], count,
		&steps.Source[0], &steps.Factor[0], terms-1, depth, &constants[0])
}
