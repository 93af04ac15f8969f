package degdet

import (
	"fmt"

	"github.com/edmonds/edmonds/internal/fault"
)

// ErrArgument reports an option outside its range.
var ErrArgument = fault.ErrArgument

// Method selects an algorithm. All give the same degree.
type Method int

const (
	// CostScaling reads the costs a bit at a time (§3.2). It makes at most n
	// steps for each bit, for an n×n space. A graph with short costs needs no
	// scaling, and is solved as an assignment problem.
	CostScaling Method = iota
	// Descent is plain Deg-Det (§3.1), with repeated steps taken as one. It suits
	// a small space with very long costs. A graph takes at most n steps, but in
	// general the only bound is n times the range of the costs.
	Descent
	// StronglyPolynomial rounds the costs as Frank and Tardos do, and then scales
	// (§4.3), so its steps are bounded by the shape of the space alone. With m
	// distinct costs, the rounded ones may have m³/12 + m²·log₂(4n)/2 bits.
	// Costs that are no longer than that are left as they are.
	StronglyPolynomial
)

// String returns the name of the constant.
func (m Method) String() string {
	if !m.valid() {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return [...]string{"CostScaling", "Descent", "StronglyPolynomial"}[m]
}

func (m Method) valid() bool { return CostScaling <= m && m <= StronglyPolynomial }

// Options tune a computation. A nil pointer and zero fields mean the defaults.
type Options struct {
	// Method is the algorithm. The default is [CostScaling].
	Method Method
	// Vertex asks for [Result.Vertex]: which variables an optimum uses.
	Vertex bool
	// Seed selects the random points. Equal seeds give equal results.
	Seed uint64
	// Workers bounds the goroutines that run at once. The default is GOMAXPROCS.
	Workers int
	// MemoryLimit bounds, in bytes, each large allocation, such as a dense copy of
	// a matrix, but not their sum or the input. Work that needs more fails with
	// [matrix.ErrTooLarge]. The default is 8 GiB, or 1 GiB on a 32-bit system.
	MemoryLimit int64
}
