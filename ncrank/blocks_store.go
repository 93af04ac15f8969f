package ncrank

import (
	"fmt"
	"io"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/codec"
	"github.com/edmonds/edmonds/internal/describe"
)

// docs/certificates.md describes this format.
var blocksFormat = codec.Format{Package: "ncrank", Name: "edmonds.ncrank.blocks", Version: 1}

// SaveBlocks is [Save] for a [BlockForm].
func SaveBlocks[E any](w io.Writer, form *BlockForm[E]) error {
	return blocksFormat.Save(w, form, codec.Own[E](form))
}

// LoadBlocks is [Load] for what [SaveBlocks] wrote. Pass the result to [VerifyBlocks].
func LoadBlocks[E any](r io.Reader, f field.Field[E]) (*BlockForm[E], error) {
	return codec.Load[BlockForm[E]](blocksFormat, r, codec.Over(f))
}

// String gives the rank, and a line for each part that is not empty, with the rows
// and columns that it involves, counted from 0.
func (f *BlockForm[E]) String() string {
	if f == nil {
		return describe.Nil
	}
	lines := []string{fmt.Sprintf("nc-rank %d", f.Rank)}
	add := func(name string, b Block) {
		if b.Height+b.Width > 0 {
			lines = append(lines, fmt.Sprintf("%s part of size %d×%d, involving rows %s and columns %s",
				name, b.Height, b.Width, describe.List(b.Rows), describe.List(b.Cols)))
		}
	}
	add("underdetermined", f.Underdetermined)
	add("regular", f.Regular)
	add("overdetermined", f.Overdetermined)
	if len(f.Fine) > 0 {
		sizes := make([]int, len(f.Fine))
		for k, b := range f.Fine {
			sizes[k] = b.Height
		}
		lines = append(lines, "fine blocks of sizes "+describe.List(sizes))
	}
	return strings.Join(lines, "\n")
}
