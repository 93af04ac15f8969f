package scaling_test

import (
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/scaling"
)

// benchmarkDecide times Decide, which checks its certificate, and Verify on top.
func benchmarkDecide(b *testing.B, a *space, regular bool) {
	var steps int
	for b.Loop() {
		steps = wantVerdict(b, a, regular).Steps
	}
	b.ReportMetric(float64(steps), "steps")
}

func BenchmarkDecideHiddenBlock16(b *testing.B) {
	benchmarkDecide(b, readCase(b, "hidden-block16.txt"), false)
}

func BenchmarkDecideSingular32(b *testing.B) {
	benchmarkDecide(b, source(1).HiddenBlock(32, 32, 4, 17, 16), false)
}

func BenchmarkDecideRegular100(b *testing.B) { benchmarkDecide(b, source(1).Space(100, 100, 4), true) }

func BenchmarkDecideJustRegular100(b *testing.B) {
	benchmarkDecide(b, source(1).HiddenBlock(100, 100, 4, 50, 50), true)
}

func BenchmarkRank16(b *testing.B) {
	a := source(1).HiddenBlock(16, 16, 4, 11, 10)
	for b.Loop() {
		wantRank(b, a, 11)
	}
}

func BenchmarkScale100(b *testing.B) {
	op := operator(gaussians(source(1).Rand, 100, 4)...)
	for b.Loop() {
		testutil.Must(scaling.Scale(b.Context(), op, nil))
	}
}

func BenchmarkSinkhorn1000(b *testing.B) {
	var a mat.Dense
	entries := gaussian(source(1).Rand, 1000)
	a.MulElem(entries, entries)
	for b.Loop() {
		testutil.Must(scaling.Sinkhorn(b.Context(), &a, nil))
	}
}

func BenchmarkCapacity8(b *testing.B) {
	a := source(1).Space(8, 8, 4)
	for b.Loop() {
		testutil.Must(scaling.Capacity(b.Context(), a, nil))
	}
}
