package matching

import (
	"math/rand/v2"
	"testing"
)

// The methods share little but the table. Costs at the limit would expose an overflow.
func TestMethodsAgree(t *testing.T) {
	defer func(bids int) { bidsPerRow = bids }(bidsPerRow)
	random := rand.New(rand.NewPCG(5, 6))
	for trial := range 1200 {
		bidsPerRow = 4 * (trial % 2)
		rows := 1 + random.IntN(25) + random.IntN(20)/19*2*blockCols
		cols := max(1, rows+random.IntN(5)-2)
		spread := []int64{1, 10, 1000, Limit[int64](rows, cols)}[random.IntN(4)]
		table, density := &Table[int64]{Rows: rows, Cols: cols}, 0.1+random.Float64()
		var row, col []int32
		for k := range rows * cols {
			cost := Forbidden[int64]()
			if random.Float64() < density {
				cost = random.Int64N(2*spread+1) - spread
			}
			table.Cost = append(table.Cost, cost)
			row, col = append(row, int32(k/cols)), append(col, int32(k%cols))
		}
		stepwise := Assign(nil, table, min(rows, cols))
		var want int64
		for _, step := range stepwise.Steps {
			want += step
		}
		for _, a := range []*Assignment[int64]{
			Assign(nil, table, Full), Assign(nil, NewTable(rows, cols, row, col, table.Cost), Full),
		} {
			if full := a.Size == min(rows, cols); full != (stepwise.Size == min(rows, cols)) {
				t.Fatalf("trial %d: sizes %d and %d", trial, a.Size, stepwise.Size)
			} else if !full {
				continue
			}
			var total, bound int64
			for i, j := range a.OfRow {
				if bound += a.Row[i]; j != None {
					total += table.At(int32(i), j)
					bound += a.Col[j]
				}
			}
			if total != want || bound != want {
				t.Fatalf("trial %d: cost %d and dual %d, want %d", trial, total, bound, want)
			}
		}
	}
}
