package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
)

func TestGatherMatchesScalarArithmetic(t *testing.T) {
	fields := []field.Field[uint64]{testutil.Must(field.NewGalois(2, 8)), testutil.Must(field.NewGalois(3, 4))}
	for _, p := range []uint64{2, 251, 42013, 1<<26 - 5, 1<<31 - 1, 1<<32 - 5, 1<<50 - 27, 1<<61 - 1, 1<<64 - 59} {
		fields = append(fields, testutil.Must(field.NewPrime(p)))
	}
	for _, tier := range Tiers() {
		restore := UseTier(tier)
		for _, f := range fields {
			for _, width := range []int{1, 9, Lanes, Lanes + 1} {
				checkGather(t, New(f, nil), width, false)
				checkGather(t, New(f, nil), width, true)
			}
		}
		restore()
	}
}

// checkGather runs sums of many lengths, of random terms or of the largest ones.
func checkGather(t *testing.T, e *Engine[uint64], width int, largest bool) {
	const inputs = 5
	random := rand.New(rand.NewPCG(1, uint64(width)))
	draw := func() uint64 {
		if largest {
			return e.Neg(1)
		}
		return e.Element(random.Uint64())
	}
	lengths := []int{0, 1, 2, 3, 7, 64, 65, 4095, 4096, 4100}
	values, steps := e.Blank(inputs+len(lengths), width), Steps{Start: []int{0}}
	for i := range values.Data {
		values.Data[i] = draw()
	}
	want := e.Clone(values)
	for i, length := range lengths {
		sum := want.Row(inputs + i)
		clear(sum)
		for range length {
			source, factor := random.IntN(inputs+i), draw()
			if largest {
				source %= inputs
			}
			steps.Source, steps.Factor = append(steps.Source, int32(source)), append(steps.Factor, factor)
			for lane, value := range want.Row(source) {
				sum[lane] = e.Add(sum[lane], e.Mul(factor, value))
			}
		}
		steps.Target, steps.Start = append(steps.Target, int32(inputs+i)), append(steps.Start, len(steps.Source))
	}
	Gather(e, values, steps.Range(0, 4))
	Gather(e, values, steps.Range(4, len(lengths)))
	if !slices.Equal(values.Data, want.Data) {
		t.Errorf("wrong sums over %v on %d lanes", e.Field, width)
	}
}

// The assembly must not follow an index that Go would refuse.
func TestGatherRefusesAMissingRow(t *testing.T) {
	for _, e := range allTiers(testutil.Must(field.NewPrime(42013))) {
		for _, rows := range [][2]int32{{1, 2}, {1, -1}, {2, 0}} {
			steps := Steps{Target: rows[:1], Start: []int{0, 1}, Source: rows[1:], Factor: []uint64{1}}
			func() {
				defer func() {
					if recover() == nil {
						t.Errorf("no panic for target %d and source %d of two rows", rows[0], rows[1])
					}
				}()
				Gather(e, e.Zeros(2, Lanes), steps)
			}()
		}
	}
}
