package freefield

import (
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
)

// BenchmarkIdentity2000 proves and verifies true identities of 2,000 gates with
// nested inverses, over Q.
func BenchmarkIdentity2000(b *testing.B) {
	for _, shape := range []struct {
		name  string
		sides func(gates int) (left, right *Formula)
	}{{"tower", tower}, {"rewritten", rewritten}} {
		b.Run(shape.name, func(b *testing.B) {
			left, right := shape.sides(2000)
			for b.Loop() {
				result := testutil.Must(Equal(ctx, rationals, left, right, nil))
				if err := Verify(rationals, left, right, result); err != nil || !result.Equal {
					b.Fatal(result.Equal, err)
				}
			}
			b.ReportMetric(float64(left.Size()+right.Size()), "gates")
		})
	}
}

func BenchmarkStandardPolynomial6(b *testing.B) {
	a := standard(6)
	for b.Loop() {
		if testutil.Must(IsZero(ctx, rationals, a, nil)).Equal {
			b.Fatal("the standard polynomial is not zero")
		}
	}
}
