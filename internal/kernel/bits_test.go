package kernel

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/internal/work"
)

// force sets a cut-off until the test ends.
func force[T any](t *testing.T, cutOff *T, value T) {
	previous := *cutOff
	t.Cleanup(func() { *cutOff = previous })
	*cutOff = value
}

func filledBits(rows, cols int, word func() uint64) Bits {
	m := NewBitEngine(nil).Zeros(rows, cols)
	for i := range rows {
		for j := 0; j < cols; j += 64 {
			m.AddWindow(i, j, word()>>max(0, j+64-cols))
		}
	}
	return m
}

func TestBitProductsAgreeWithRowSums(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, word := range []func() uint64{random.Uint64, func() uint64 { return 1<<64 - 1 }} {
		for _, shape := range [][4]int{
			{1, 1, 1, 0}, {15, 63, 511, 1}, {16, 64, 512, 64}, {17, 65, 513, 63}, {9, 1023, 64, 5}, {8, 1024, 65, 0},
			{33, 1025, 4097, 70}, {1025, 130, 100, 3}, {1100, 70, 4200, 0}, {0, 5, 5, 0}, {5, 0, 5, 0}, {5, 5, 0, 0},
		} {
			rows, depth, cols, column := shape[0], shape[1], shape[2], shape[3]
			words := (cols + 63) / 64
			a, b := filledBits(rows, column+depth+9, word), filledBits(depth, cols, word)
			start := filledBits(rows+2, 64*(words+2), word)
			want := slices.Clone(start.Data)
			for i := range rows {
				for k := range depth {
					if a.At(i, column+k) == 1 {
						for j, value := range b.Row(k) {
							want[(i+1)*start.Stride+1+j] ^= value
						}
					}
				}
			}
			for _, tier := range Tiers() {
				restore, outer := UseTier(tier), start
				outer.Data = slices.Clone(start.Data)
				e := NewBitEngine(work.New(context.Background(), 3, 0))
				if e.MulAddFrom(outer.View(1, rows+1, 1, words+1), a, column, b); !slices.Equal(outer.Data, want) {
					t.Errorf("%s: the product of shape %v is wrong", tier, shape)
				}
				restore()
			}
		}
	}
}

func TestBitsKeepTheirEntries(t *testing.T) {
	random, e := rand.New(rand.NewPCG(3, 4)), NewBitEngine(nil)
	for _, shape := range [][2]int{{0, 3}, {3, 0}, {1, 1}, {63, 65}, {64, 64}, {130, 7}, {9, 2100}} {
		m, _ := padded(shape[0], shape[1], func() uint64 { return random.Uint64N(2) })
		turned, _ := padded(m.Cols, m.Rows, random.Uint64)
		packed, flipped := e.Pack(m), e.Zeros(m.Rows, m.Cols)
		e.Unpack(turned, e.Transpose(packed))
		for i := range m.Rows {
			for j, entry := range m.Row(i) {
				if packed.At(i, j) != entry || turned.At(j, i) != entry {
					t.Fatalf("shape %v: entry (%d, %d) changed", shape, i, j)
				}
				if entry == 1 {
					flipped.Flip(i, j)
				}
			}
		}
		if !slices.Equal(packed.Data, flipped.Data) {
			t.Errorf("shape %v: bits are set outside the matrix", shape)
		}
	}
}

func TestProductsOfWordsAsBits(t *testing.T) {
	force(t, &packedFrom, 0)
	checkWordField(t, testutil.Must(field.NewPrime(2)), [][3]int{{1, 1, 1}, {3, 3, 3}, {17, 65, 63}, {40, 129, 130}})
}
