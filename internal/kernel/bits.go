package kernel

import "github.com/edmonds/edmonds/internal/work"

// Bits is a row-major view of a matrix over GF(2). Column j of a row is bit
// j%64 of its word j/64. The bits after the last column are zero.
type Bits struct {
	Rows, Cols int
	Stride     int // in words
	Data       []uint64
}

// Words returns the number of words in a row.
func (m Bits) Words() int { return (m.Cols + 63) / 64 }

// Row returns the words of row i, which it shares with m.
func (m Bits) Row(i int) []uint64 { return m.Data[i*m.Stride:][:m.Words()] }

// At returns the entry in row i and column j.
func (m Bits) At(i, j int) uint64 { return m.Data[i*m.Stride+j>>6] >> (j & 63) & 1 }

// Flip adds one to the entry in row i and column j.
func (m Bits) Flip(i, j int) { m.Data[i*m.Stride+j>>6] ^= 1 << (j & 63) }

// Window returns count entries of row i, from any column on, for count from 1 to 64.
func (m Bits) Window(i, column, count int) uint64 {
	var window [1]uint64
	m.windows(window[:], i, column, count)
	return window[0]
}

// windows is Window for the rows from top on, one for each word of dst.
func (m Bits) windows(dst []uint64, top, column, count int) {
	data, stride, shift := m.Data[top*m.Stride+column>>6:], m.Stride, column&63
	mask := ^uint64(0) >> (64 - count)
	if shift+count <= 64 {
		for i := range dst {
			dst[i] = data[i*stride] >> shift & mask
		}
		return
	}
	for i := range dst {
		dst[i] = (data[i*stride]>>shift | data[i*stride+1]<<(-shift&63)) & mask
	}
}

// AddWindow adds the bits of window to row i, from any column on. They must end within the row.
func (m Bits) AddWindow(i, column int, window uint64) {
	at, shift := i*m.Stride+column>>6, column&63
	m.Data[at] ^= window << shift
	if rest := window >> 1 >> (63 - shift); rest != 0 {
		m.Data[at+1] ^= rest
	}
}

// View returns rows [top, bottom) and words [left, right) of m.
func (m Bits) View(top, bottom, left, right int) Bits {
	view := Bits{Rows: bottom - top, Cols: max(0, min(64*right, m.Cols)-64*left)}
	if view.Rows > 0 && view.Cols > 0 {
		view.Stride, view.Data = m.Stride, m.Data[top*m.Stride+left:]
	}
	return view
}

// RowRange returns rows [top, bottom) of m.
func (m Bits) RowRange(top, bottom int) Bits { return m.View(top, bottom, 0, m.Words()) }

// SwapRows exchanges two rows.
func (m Bits) SwapRows(i, k int) {
	first, second := m.Row(i), m.Row(k)
	for j := range first {
		first[j], second[j] = second[j], first[j]
	}
}

// BitEngine holds the bulk operations on [Bits], and the limits of a computation.
type BitEngine struct {
	Env  *work.Env
	tier tier
}

// NewBitEngine returns the engine of packed GF(2). env may be nil.
func NewBitEngine(env *work.Env) BitEngine { return BitEngine{Env: env, tier: activeTier} }

// Zeros returns a new zero matrix.
func (e BitEngine) Zeros(rows, cols int) Bits {
	m := Bits{Rows: rows, Cols: cols}
	if m.Stride = m.Words(); m.Stride >= 32 {
		// An odd number of cache lines spreads a column over all cache sets.
		m.Stride = (m.Stride+7)&^7 | 8
	}
	e.Env.Reserve("a dense matrix of bits", 8*float64(rows)*float64(m.Stride))
	m.Data = make([]uint64, rows*m.Stride)
	return m
}

// eachRow runs body on every row of a matrix of words, which takes about as long as reading it.
func eachRow(env *work.Env, m Mat[uint64], body func(i int)) {
	env.Ranges(m.Rows, 1+(1<<16)/(m.Cols+1), float64(m.Rows)*float64(m.Cols)/2, func(top, bottom int) {
		for i := top; i < bottom; i++ {
			body(i)
		}
	})
}

// Pack returns a matrix of zeros and ones as bits.
func (e BitEngine) Pack(m Mat[uint64]) Bits {
	packed := e.Zeros(m.Rows, m.Cols)
	eachRow(e.Env, m, func(i int) { packBits(packed.Row(i), m.Row(i)) })
	return packed
}

func packBits(dst, entries []uint64) {
	for w := range len(entries) / 64 {
		var word uint64
		all := (*[64]uint64)(entries[64*w:])
		for j := 0; j < 64; j += 8 { // forwards, or the processor would not prefetch
			x := (*[8]uint64)(all[j:])
			low, high := x[0]+2*x[1]+4*(x[2]+2*x[3]), x[4]+2*x[5]+4*(x[6]+2*x[7])
			word = word>>8 | low<<56 | high<<60
		}
		dst[w] = word
	}
	for j := len(entries) &^ 63; j < len(entries); j++ {
		dst[j>>6] |= entries[j] << (j & 63)
	}
}

// Unpack overwrites dst with m, which has the same shape.
func (e BitEngine) Unpack(dst Mat[uint64], m Bits) {
	eachRow(e.Env, dst, func(i int) {
		clear(dst.Row(i))
		addBits(dst.Row(i), m.Row(i))
	})
}

// byteEntries holds the eight entries that each byte stands for.
var byteEntries = func() (table [256][8]uint8) {
	for value := range table {
		for j := range 8 {
			table[value][j] = uint8(value >> j & 1)
		}
	}
	return table
}()

// addBits adds a packed row to a row of zeros and ones.
func addBits(entries, row []uint64) {
	whole := len(entries) &^ 7
	for j := 0; j < whole; j += 8 {
		x, bits := (*[8]uint64)(entries[j:]), &byteEntries[uint8(row[j>>6]>>(j&63))]
		x[0] ^= uint64(bits[0])
		x[1] ^= uint64(bits[1])
		x[2] ^= uint64(bits[2])
		x[3] ^= uint64(bits[3])
		x[4] ^= uint64(bits[4])
		x[5] ^= uint64(bits[5])
		x[6] ^= uint64(bits[6])
		x[7] ^= uint64(bits[7])
	}
	for j := whole; j < len(entries); j++ {
		entries[j] ^= row[j>>6] >> (j & 63) & 1
	}
}

// Transpose returns the transpose of m as a new matrix.
func (e BitEngine) Transpose(m Bits) Bits {
	result := e.Zeros(m.Cols, m.Rows)
	e.Env.Ranges(m.Words(), 8, float64(m.Rows)*float64(m.Cols)/8, func(left, right int) {
		for top := 0; top < m.Rows; top += 64 {
			for w := left; w < right; w++ {
				var square [64]uint64
				for i := range min(64, m.Rows-top) {
					square[i] = m.Data[(top+i)*m.Stride+w]
				}
				transposeSquare(&square)
				for j := range min(64, m.Cols-64*w) {
					result.Data[(64*w+j)*result.Stride+top/64] = square[j]
				}
			}
		}
	})
	return result
}

// transposeSquare exchanges the two off-diagonal quarters, then those of each quarter, and so on.
func transposeSquare(square *[64]uint64) {
	mask := uint64(1<<32 - 1)
	for size := uint(32); size > 0; size /= 2 {
		for i := uint(0); i < 64; i = (i + size + 1) &^ size {
			upper, lower := &square[i], &square[(i+size)&63]
			difference := (*upper>>(size&63) ^ *lower) & mask
			*upper ^= difference << (size & 63)
			*lower ^= difference
		}
		mask ^= mask << (size / 2)
	}
}
