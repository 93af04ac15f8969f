package freefield

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/stored"
	"github.com/edmonds/edmonds/internal/strict"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/ncrank"
)

const (
	formatName    = "edmonds.freefield"
	formatVersion = 1
)

// The types below are the file format, which docs/certificates.md describes.
// Stored files must stay readable, so a change needs a new version.

type storedRank struct {
	strict.Header
	Rank       int
	Full       *bool // always written; absent means false
	Compressed int   `stored:"optional"`
	Defined    *storedWitness
	Linear     strict.Raw // as ncrank.Save writes it
}

type storedWitness struct {
	Size        int
	Prime, Root uint64              `stored:"optional"`
	Matrices    map[string][]string // each row by row
}

// Save writes result as JSON with a format version.
func Save[E any](w io.Writer, result *RankResult[E]) error {
	if result == nil {
		return invalid("the result is missing")
	}
	var linear bytes.Buffer
	if err := ncrank.Save(&linear, result.Linear); err != nil {
		return public(err)
	}
	file := storedRank{
		Header: strict.Header{Format: formatName, Version: formatVersion},
		Rank:   result.Rank, Full: &result.Full, Compressed: result.Compressed, Linear: linear.Bytes(),
	}
	if point := result.Defined; point != nil {
		matrices := map[string][]string{}
		for name, m := range point.Matrices {
			if m.Field() == nil {
				return invalid("the witness has no matrix for %s", expr.Excerpt(name))
			}
			form, err := stored.FromMat(m.Field(), raw.Mat(m))
			if err != nil {
				return public(err)
			}
			matrices[name] = form.Values
		}
		file.Defined = &storedWitness{Size: point.Size, Prime: point.Prime, Root: point.Root, Matrices: matrices}
	}
	data, err := strict.Rules{}.Marshal(file)
	if err == nil {
		_, err = w.Write(append(data, '\n'))
	}
	if err != nil {
		return fmt.Errorf("freefield: writing the certificate: %w", err)
	}
	return nil
}

// Load reads what [Save] wrote for a matrix over f. It checks only the form:
// pass the result to [VerifyRank]. The error matches [ErrFormat] for a damaged
// file or an unknown version, and otherwise is as for [ncrank.Load].
func Load[E any](r io.Reader, f field.Field[E]) (*RankResult[E], error) {
	if f == nil {
		return nil, public(errNilField)
	}
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, fmt.Errorf("freefield: reading the certificate: %w", err)
	}
	file, err := decodeRank(data)
	if err != nil {
		return nil, fmt.Errorf("freefield: %w: %w", ErrFormat, err)
	}
	result := &RankResult[E]{Rank: file.Rank, Full: file.Full != nil && *file.Full, Compressed: file.Compressed}
	if result.Linear, err = ncrank.Load(bytes.NewReader(file.Linear), f); err != nil {
		return nil, public(err)
	}
	if file.Defined != nil {
		if result.Defined, err = restoreWitness(f, file.Defined); err != nil {
			return nil, fmt.Errorf("freefield: %w: defined: %w", ErrFormat, err)
		}
	}
	return result, nil
}

func decodeRank(data []byte) (*storedRank, error) {
	document, _, err := strict.Open(data, formatName, formatVersion)
	if err != nil {
		return nil, err
	}
	file := new(storedRank)
	if err := (strict.Rules{}).Unmarshal(document, file); err != nil {
		return nil, err
	}
	if file.Rank < 0 || file.Linear == nil {
		return nil, errors.New("rank is negative, or linear is missing")
	}
	return file, nil
}

func restoreWitness[E any](f field.Field[E], form *storedWitness) (*Witness[E], error) {
	w := &Witness[E]{Size: form.Size, Prime: form.Prime, Root: form.Root, Matrices: map[string]*matrix.Dense[E]{}}
	for _, name := range slices.Sorted(maps.Keys(form.Matrices)) {
		texts := form.Matrices[name]
		if w.Size < 1 || len(texts)%w.Size != 0 || len(texts)/w.Size != w.Size {
			return nil, fmt.Errorf("the %d values of %s do not make a matrix of size %d",
				len(texts), expr.Excerpt(name), w.Size)
		}
		values, err := stored.Elements(f, texts)
		if err != nil {
			return nil, fmt.Errorf("the matrix of %s: %w", expr.Excerpt(name), err)
		}
		w.Matrices[name] = matrix.NewDense(f, w.Size, w.Size, values)
	}
	return w, nil
}
