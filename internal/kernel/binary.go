package kernel

import "github.com/edmonds/edmonds/internal/work"

// Over GF(2^k) a sum is an exclusive or, so elements share a word with no room
// for carries, and a product needs no multiplication: the method of the four
// Russians. For each row of b and each four bits of an entry of a, a table has
// the 16 multiples that those bits can select.

const (
	// binaryWords is the width of a stripe of c, in words.
	binaryWords = 16
	// binaryTables is how many tables one pass over a stripe uses.
	binaryTables = 8
	// binaryHeight bounds the rows that share one set of tables.
	binaryHeight = 256
)

type (
	stripe      [binaryWords]uint64
	binaryTable [16]stripe
)

// binaryLayout packs the elements of GF(2^degree) into lanes of a word.
type binaryLayout struct {
	degree, lanes uint
	tops          uint64 // the highest bit of each lane
	remainder     uint64 // t^degree, reduced
}

func newBinaryLayout(modulus []uint64) binaryLayout {
	l := binaryLayout{degree: uint(len(modulus) - 1)}
	l.lanes = 64 / l.degree
	for lane := range l.lanes {
		l.tops |= 1 << ((lane+1)*l.degree - 1)
	}
	for power, bit := range modulus[:l.degree] {
		l.remainder |= bit << power
	}
	return l
}

func (l binaryLayout) pack(elements []uint64) (packed stripe) {
	word, shift := 0, uint(0)
	for _, element := range elements {
		packed[word] |= element << (shift & 63)
		if shift += l.degree; shift+l.degree > 64 {
			word, shift = word+1, 0
		}
	}
	return packed
}

// addTo adds a packed stripe to the elements.
func (l binaryLayout) addTo(elements []uint64, packed *stripe) {
	word, shift, mask := 0, uint(0), uint64(1)<<l.degree-1
	for j := range elements {
		elements[j] ^= packed[word] >> (shift & 63) & mask
		if shift += l.degree; shift+l.degree > 64 {
			word, shift = word+1, 0
		}
	}
}

// fill makes the table of row, and multiplies row by t^4 for the next one.
func (l binaryLayout) fill(table *binaryTable, row *stripe) {
	for size := 1; size < len(table); size *= 2 {
		for index := range size {
			from, to := &table[index], &table[size+index]
			for w := range to {
				to[w] = from[w] ^ row[w]
			}
		}
		for w, word := range row {
			carries := word & l.tops
			row[w] = (word^carries)<<1 ^ carries>>((l.degree-1)&63)*l.remainder
		}
	}
}

func (l binaryLayout) mulAdd(env *work.Env, c, a, b Mat[uint64]) {
	width := binaryWords * int(l.lanes)
	across, down := (c.Cols+width-1)/width, (c.Rows+binaryHeight-1)/binaryHeight
	cost := float64(a.Rows*a.Cols) * float64(across*int(l.degree))
	env.Ranges(across*down, 1, cost, func(task, _ int) {
		top, left := task/across*binaryHeight, task%across*width
		bottom, right := min(top+binaryHeight, c.Rows), min(left+width, c.Cols)
		l.mulAddStripe(c.View(top, bottom, left, right), a.RowRange(top, bottom), b.ColRange(left, right))
	})
}

func (l binaryLayout) mulAddStripe(c, a, b Mat[uint64]) {
	var (
		tables  [binaryTables]binaryTable
		columns [binaryTables]int  // of a, for each table
		shifts  [binaryTables]uint // of its four bits; 63 selects nothing
		sums    [binaryHeight]stripe
		row     stripe
	)
	windows := int(l.degree+3) / 4
	for first := 0; first < b.Rows*windows; first += binaryTables {
		for n := range tables {
			k, window := (first+n)/windows, (first+n)%windows
			if k >= b.Rows {
				columns[n], shifts[n] = 0, 63
				continue
			}
			if window == 0 {
				row = l.pack(b.Row(k))
			}
			columns[n], shifts[n] = k, uint(4*window)
			l.fill(&tables[n], &row)
		}
		for i := range a.Rows {
			entries, sum := a.Row(i), &sums[i]
			pick := func(n int) *stripe { return &tables[n][entries[columns[n]]>>(shifts[n]&63)&15] }
			t0, t1, t2, t3, t4, t5, t6, t7 := pick(0), pick(1), pick(2), pick(3), pick(4), pick(5), pick(6), pick(7)
			for w := range sum {
				sum[w] ^= t0[w] ^ t1[w] ^ t2[w] ^ t3[w] ^ t4[w] ^ t5[w] ^ t6[w] ^ t7[w]
			}
		}
	}
	for i := range c.Rows {
		l.addTo(c.Row(i), &sums[i])
	}
}
