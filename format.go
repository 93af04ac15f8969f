package edmonds

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/strict"
)

// ErrFormat reports a file that is not a stored result. It is the same error in every package.
var ErrFormat = fault.ErrFormat

// Format says what a stored result is, and so which function loads it.
type Format struct {
	// Name is "edmonds." and the package that saved it, such as "edmonds.ncrank".
	// For a package's further kinds of result a word follows: ncrank.SaveBlocks
	// writes "edmonds.ncrank.blocks".
	Name string
	// Version counts the revisions of that format from 1.
	Version int
	// Field is the String of the field to load it over, such as "Q" or "GF(2^8)".
	// It is empty for a result that has no field.
	Field string
}

// DetectFormat returns the format of a file that a Save function of this module
// wrote, in this release or any other. It checks the syntax and the header, and
// takes no memory for what the file claims. The error matches [ErrFormat].
func DetectFormat(data []byte) (Format, error) {
	type fieldName struct {
		Field string `stored:"optional"`
	}
	var head struct {
		strict.Header
		fieldName
		Linear fieldName `stored:"optional"` // edmonds.freefield names its field only here
	}
	document, err := strict.Parse(data)
	if err == nil {
		err = strict.Rules{SkipUnknown: true}.Unmarshal(document, &head)
	}
	if err != nil {
		return Format{}, fmt.Errorf("edmonds: %w: %w", ErrFormat, err)
	}
	if !strings.HasPrefix(head.Format, "edmonds.") || head.Version < 1 {
		return Format{}, fmt.Errorf("edmonds: %w: the format %.80q with version %d is not that of a stored result",
			ErrFormat, head.Format, head.Version)
	}
	return Format{Name: head.Format, Version: head.Version, Field: cmp.Or(head.Field, head.Linear.Field)}, nil
}
