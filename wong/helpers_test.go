package wong_test

import (
	"context"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

var (
	background                         = context.Background()
	rationals  field.Field[*big.Rat]   = field.Rationals{}
	gaussian   field.Field[[]*big.Rat] = must(field.NewExtension(rationals, []*big.Rat{big.NewRat(1, 1), new(big.Rat), big.NewRat(1, 1)}))
)

func must[T any](value T, err error) T { return testutil.Must(value, err) }

func prime(p uint64) field.Field[uint64] { return must(field.NewPrime(p)) }

func parse[E any](f field.Field[E], text string) *matrix.Space[E] { return must(matio.Parse(text, f)) }

func last[T any](list []T) T { return list[len(list)-1] }

// fataler is what testing.T, testing.B and rapid.T share.
type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// userRationals is an infinite field that no fast path knows.
type userRationals struct{ field.Rationals }

func (userRationals) String() string { return "my Q" }

// trial is one run of a property, with matrices of at most size rows and columns.
type trial[E any] struct {
	*planted.Source[E]
	t    *rapid.T
	size int
}

// dim draws a number of rows or columns.
func (c trial[E]) dim() int { return c.IntN(c.size + 1) }

func TestProperties(t *testing.T) {
	for _, f := range []field.Field[uint64]{prime(2), prime(3), prime(1<<64 - 59), must(field.NewGalois(2, 2))} {
		properties(t, f, 8)
	}
	properties(t, rationals, 4)
	properties(t, gaussian, 2)
	properties(t, field.Field[testutil.Residue](testutil.UserField{P: 2}), 5)
	properties(t, field.Field[*big.Rat](userRationals{}), 3)
}

func properties[E any](t *testing.T, f field.Field[E], size int) {
	if testing.Short() {
		size = min(size, 3)
	}
	for _, property := range []struct {
		name  string
		check func(trial[E])
	}{
		{"sequences", trial[E].sequences},
		{"pencil", trial[E].pencil},
		{"certify", trial[E].certify},
		{"pseudo-inverse", trial[E].pseudoInverse},
	} {
		t.Run(f.String()+"/"+property.name, func(t *testing.T) {
			testutil.Check(t, func(t *rapid.T) {
				property.check(trial[E]{planted.New(f, rapid.Uint64().Draw(t, "seed")), t, size})
			})
		})
	}
}
