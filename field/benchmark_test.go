package field_test

import (
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
)

var sink uint64

func BenchmarkMul(b *testing.B) {
	for _, f := range []field.Field[uint64]{
		prime(1<<31 - 1), prime(1<<64 - 59), galois(2, 8), galois(3, 10), galois(2, 63), galois(1<<31-1, 2), galois(3, 40),
	} {
		b.Run(f.String(), func(b *testing.B) {
			x, y := f.One(), f.Element(0x9e3779b97f4a7c15)
			for b.Loop() {
				x = f.Mul(x, y)
			}
			sink = x
		})
	}
}

func BenchmarkNewPrime(b *testing.B) {
	for b.Loop() {
		prime(1<<64 - 59)
	}
}

func BenchmarkSwinnertonDyer64(b *testing.B) {
	modulus := swinnertonDyer(2, 3, 5, 7, 11, 13)
	for b.Loop() {
		testutil.Must(field.NewExtension(q, modulus))
	}
}
