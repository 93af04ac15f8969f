package freefield

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/expr"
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
	Format     string          `json:"format"`
	Version    int             `json:"version"`
	Rank       int             `json:"rank"`
	Full       bool            `json:"full"`
	Compressed int             `json:"compressed,omitempty"`
	Defined    *storedWitness  `json:"defined,omitempty"`
	Linear     json.RawMessage `json:"linear"` // as ncrank.Save writes it
}

type storedWitness struct {
	Size     int                 `json:"size"`
	Prime    uint64              `json:"prime,omitempty,string"`
	Root     uint64              `json:"root,omitempty,string"`
	Matrices map[string][]string `json:"matrices"` // each row by row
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
	stored := storedRank{
		Format: formatName, Version: formatVersion,
		Rank: result.Rank, Full: result.Full, Compressed: result.Compressed, Linear: linear.Bytes(),
	}
	if point := result.Defined; point != nil {
		stored.Defined = &storedWitness{Size: point.Size, Prime: point.Prime, Root: point.Root, Matrices: map[string][]string{}}
		for name, m := range point.Matrices {
			if m == nil {
				return invalid("the witness has no matrix for %s", expr.Excerpt(name))
			}
			rows, cols := m.Dims()
			texts := make([]string, rows*cols)
			for k := range texts {
				texts[k] = m.Field().Format(m.At(k/cols, k%cols))
			}
			stored.Defined.Matrices[name] = texts
		}
	}
	if err := json.NewEncoder(w).Encode(stored); err != nil {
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
	stored, err := decodeRank(bytes.TrimPrefix(data, []byte("\ufeff")))
	if err != nil {
		return nil, fmt.Errorf("freefield: %w: %w", ErrFormat, err)
	}
	result := &RankResult[E]{Rank: stored.Rank, Full: stored.Full, Compressed: stored.Compressed}
	if result.Linear, err = ncrank.Load(bytes.NewReader(stored.Linear), f); err != nil {
		return nil, public(err)
	}
	if stored.Defined != nil {
		if result.Defined, err = restoreWitness(f, stored.Defined); err != nil {
			return nil, fmt.Errorf("freefield: %w: defined: %w", ErrFormat, err)
		}
	}
	return result, nil
}

func decodeRank(data []byte) (*storedRank, error) {
	// A first, lenient reading names another format or a later version as such.
	stored := &storedRank{Rank: -1}
	err := json.Unmarshal(data, stored)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("not JSON at byte %d: %w", syntax.Offset, err)
	}
	switch {
	case stored.Format == formatName && stored.Version != formatVersion && (err == nil || stored.Version != 0):
		return nil, fmt.Errorf("it has format version %d, and this library reads version %d", stored.Version, formatVersion)
	case err != nil:
		return nil, err
	case stored.Format != formatName:
		return nil, fmt.Errorf("the format is %.80q, not %q", stored.Format, formatName)
	case stored.Rank < 0 || stored.Linear == nil:
		return nil, because(ErrFormat, "one of rank and linear is missing")
	}
	strict := json.NewDecoder(bytes.NewReader(data))
	strict.DisallowUnknownFields()
	return stored, strict.Decode(&storedRank{})
}

func restoreWitness[E any](f field.Field[E], stored *storedWitness) (*Witness[E], error) {
	w := &Witness[E]{Size: stored.Size, Prime: stored.Prime, Root: stored.Root, Matrices: map[string]*matrix.Dense[E]{}}
	for name, texts := range stored.Matrices {
		if w.Size < 1 || len(texts)%w.Size != 0 || len(texts)/w.Size != w.Size {
			return nil, fmt.Errorf("the %d values of %s do not make a matrix of size %d", len(texts), expr.Excerpt(name), w.Size)
		}
		values := make([]E, len(texts))
		for k, text := range texts {
			var err error
			if values[k], err = f.Parse(text); err != nil {
				return nil, fmt.Errorf("value %d of %s: %w", k, expr.Excerpt(name), err)
			}
			// A short text such as 1e9999 could stand for a long number.
			if canonical := f.Format(values[k]); canonical != text {
				return nil, fmt.Errorf("value %d of %s is %.40q, not written as %.40q", k, expr.Excerpt(name), text, canonical)
			}
		}
		w.Matrices[name] = matrix.NewDense(f, w.Size, w.Size, values)
	}
	return w, nil
}
