package minor

import (
	"crypto/sha256"
	"encoding/binary"
	"hash"
	"math/big"
	"math/rand/v2"
)

// digest derives random choices from a matrix, so that no fixed choice is bad for
// some matrix for ever.
type digest struct {
	hash    hash.Hash
	pending []byte
}

func newDigest(seed uint64, start []int, index []int32) *digest {
	d := &digest{hash: sha256.New()}
	d.add(seed)
	d.add(uint64(len(start)))
	for _, offset := range start {
		d.add(uint64(offset))
	}
	for _, col := range index {
		d.add(uint64(col))
	}
	return d
}

func (d *digest) add(word uint64) {
	if d.pending = binary.AppendUvarint(d.pending, word); len(d.pending) >= 1<<14 {
		d.flush()
	}
}

func (d *digest) flush() {
	d.hash.Write(d.pending)
	d.pending = d.pending[:0]
}

func (d *digest) addWords(words []uint64) {
	for _, word := range words {
		d.add(word)
	}
}

func (d *digest) addIntegers(integers []*big.Int) {
	for _, n := range integers {
		d.pending = n.Append(d.pending, 16)
		d.add(0)
	}
}

func (d *digest) random() *rand.Rand {
	d.flush()
	return rand.New(rand.NewChaCha8([sha256.Size]byte(d.hash.Sum(nil))))
}
