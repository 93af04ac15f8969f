package ncrank

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// ErrFormat reports a file that is not a certificate of a known version.
var ErrFormat = fault.ErrFormat

const (
	formatName    = "edmonds.ncrank"
	formatVersion = 1
	// maxOrder bounds the rows and columns that a file may claim, since a
	// subspace takes memory for each even if the file lists none.
	maxOrder = 10_000_000
)

// The types below are the file format, which docs/certificates.md describes.
// Stored files must stay readable, so a change needs a new version.

type storedHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type storedResult struct {
	storedHeader
	Field              string          `json:"field"`
	Rows               int             `json:"rows"`
	Cols               int             `json:"cols"`
	Rank               int             `json:"rank"`
	CommutativeRank    int             `json:"commutativeRank"`
	Shrunk             *storedSubspace `json:"shrunk"`
	Image              *storedSubspace `json:"image"`
	Witness            *storedWitness  `json:"witness"`
	CommutativeWitness *storedWitness  `json:"commutativeWitness,omitempty"` // absent if it is Witness
}

type storedSubspace struct {
	Pivots []int          `json:"pivots"`
	Tails  []storedVector `json:"tails,omitempty"`
}

// storedVector lists the entries after the pivot of one basis vector.
type storedVector struct {
	Pivot     int      `json:"pivot"`
	Positions []int    `json:"positions"`
	Values    []string `json:"values"`
}

type storedWitness struct {
	Size    int      `json:"size"`
	Prime   uint64   `json:"prime,omitempty,string"`
	Root    uint64   `json:"root,omitempty,string"`
	Modulus []string `json:"modulus,omitempty"`
	Vars    []int    `json:"vars"`
	Values  []string `json:"values"`
}

// Save writes result as JSON with a format version. The size is in proportion
// to the nonzeros of the result.
func Save[E any](w io.Writer, result *Result[E]) error {
	if result == nil || result.Shrunk.Field() == nil || result.Image.Field() == nil || result.Witness.Values.Field() == nil || result.CommutativeWitness.Values.Field() == nil {
		return fmt.Errorf("ncrank: %w: the result is incomplete", ErrCertificate)
	}
	stored := storedResult{
		storedHeader: storedHeader{formatName, formatVersion},
		Field:        result.Shrunk.Field().String(),
		Rows:         result.Image.Ambient(), Cols: result.Shrunk.Ambient(),
		Rank: result.Rank, CommutativeRank: result.CommutativeRank,
		Shrunk: storeSubspace(result.Shrunk), Image: storeSubspace(result.Image),
		Witness: storeWitness(result.Witness),
	}
	if err := checkOrder(stored.Rows, stored.Cols); err != nil {
		return err
	}
	if !sameWitness(result.Witness, result.CommutativeWitness) {
		stored.CommutativeWitness = storeWitness(result.CommutativeWitness)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(stored); err != nil {
		return fmt.Errorf("ncrank: writing the certificate: %w", err)
	}
	return nil
}

func checkOrder(rows, cols int) error {
	if max(rows, cols) > maxOrder {
		return fmt.Errorf("ncrank: %w: a certificate for a %d×%d matrix; the limit is %d rows and columns", matrix.ErrTooLarge, rows, cols, maxOrder)
	}
	return nil
}

func storeSubspace[E any](u *matrix.Subspace[E]) *storedSubspace {
	stored := &storedSubspace{Pivots: append([]int{}, u.Pivots()...)}
	for i, pivot := range stored.Pivots {
		vector := storedVector{Pivot: pivot}
		for position, value := range u.Vector(i) {
			if position != pivot {
				vector.Positions, vector.Values = append(vector.Positions, position), append(vector.Values, u.Field().Format(value))
			}
		}
		if len(vector.Positions) > 0 {
			stored.Tails = append(stored.Tails, vector)
		}
	}
	return stored
}

func storeWitness[E any](w Witness[E]) *storedWitness {
	stored := &storedWitness{Size: w.Size, Prime: w.Prime, Root: w.Root, Vars: append([]int{}, w.Vars...), Values: formatAll(w.Values)}
	if w.Modulus != nil {
		stored.Modulus = formatAll(w.Modulus)
	}
	return stored
}

func formatAll[E any](a *matrix.Dense[E]) []string {
	m := raw.Mat(a)
	texts := make([]string, 0, m.Rows*m.Cols)
	for i := range m.Rows {
		for _, value := range m.Row(i) {
			texts = append(texts, a.Field().Format(value))
		}
	}
	return texts
}

// Load reads what [Save] wrote for a matrix over f. It checks only the form:
// pass the result to [Verify].
//
// The error matches [ErrFormat] for a damaged file or an unknown version,
// [ErrCertificate] for a certificate over another field, and
// [matrix.ErrTooLarge] past 10,000,000 rows or columns.
func Load[E any](r io.Reader, f field.Field[E]) (result *Result[E], err error) {
	if f == nil {
		return nil, fmt.Errorf("ncrank: %w: the field is nil", matrix.ErrField)
	}
	defer work.Catch("ncrank", &err)
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, fmt.Errorf("ncrank: reading the certificate: %w", err)
	}
	stored, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("ncrank: %w: %w", ErrFormat, err)
	}
	if stored.Field != f.String() {
		return nil, fmt.Errorf("ncrank: %w: it is over %.80q, and the matrix is over %q", ErrCertificate, stored.Field, f.String())
	}
	if err := checkOrder(stored.Rows, stored.Cols); err != nil {
		return nil, err
	}
	if result, err = restore(kernel.New(f, work.Background()), stored); err != nil {
		return nil, fmt.Errorf("ncrank: %w: %w", ErrFormat, err)
	}
	return result, nil
}

func decode(data []byte) (*storedResult, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	// The header is read alone, so that a later version is named as such.
	var header storedHeader
	if err := json.Unmarshal(data, &header); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return nil, fmt.Errorf("not JSON at byte %d: %w", syntax.Offset, err)
		}
		return nil, err
	}
	if header.Format != formatName {
		return nil, fmt.Errorf("the format is %.80q, not %q", header.Format, formatName)
	}
	if header.Version != formatVersion {
		return nil, fmt.Errorf("it has format version %d, and this library reads version %d", header.Version, formatVersion)
	}
	stored := &storedResult{Rows: -1, Cols: -1, Rank: -1, CommutativeRank: -1}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(stored); err != nil {
		return nil, err
	}
	if min(stored.Rows, stored.Cols, stored.Rank, stored.CommutativeRank) < 0 {
		return nil, errors.New("one of rows, cols, rank and commutativeRank is missing or negative")
	}
	if stored.Shrunk == nil || stored.Image == nil || stored.Witness == nil {
		return nil, errors.New("one of shrunk, image and witness is missing")
	}
	return stored, nil
}

func restore[E any](e *kernel.Engine[E], stored *storedResult) (*Result[E], error) {
	result := &Result[E]{Rank: stored.Rank, CommutativeRank: stored.CommutativeRank}
	var err error
	if result.Witness, err = restoreWitness(e, stored.Witness); err != nil {
		return nil, fmt.Errorf("witness: %w", err)
	}
	if stored.CommutativeWitness == nil {
		stored.CommutativeWitness = stored.Witness
	}
	if result.CommutativeWitness, err = restoreWitness(e, stored.CommutativeWitness); err != nil {
		return nil, fmt.Errorf("commutativeWitness: %w", err)
	}
	if result.Shrunk, err = restoreSubspace(e, stored.Shrunk, stored.Cols); err != nil {
		return nil, fmt.Errorf("shrunk: %w", err)
	}
	if result.Image, err = restoreSubspace(e, stored.Image, stored.Rows); err != nil {
		return nil, fmt.Errorf("image: %w", err)
	}
	return result, nil
}

func parseAll[E any](f field.Field[E], texts []string) ([]E, error) {
	values := make([]E, len(texts))
	for k, text := range texts {
		if k > 0 && text == texts[k-1] {
			values[k] = values[k-1]
			continue
		}
		var err error
		if values[k], err = f.Parse(text); err != nil {
			return nil, fmt.Errorf("value %d: %w", k, err)
		}
		// A short text such as 1e9999 could stand for a long number.
		if canonical := f.Format(values[k]); canonical != text {
			return nil, fmt.Errorf("value %d is %.40q, not written as %.40q", k, text, canonical)
		}
	}
	return values, nil
}

func restoreWitness[E any](e *kernel.Engine[E], stored *storedWitness) (w Witness[E], err error) {
	p := point[E]{Point: linalg.Point[E]{Size: stored.Size, Vars: stored.Vars}, prime: stored.Prime, root: stored.Root}
	width := float64(p.Size) * float64(p.Size) * float64(max(1, len(stored.Modulus)-1))
	if p.Size < 1 || width > math.MaxInt32 || width*float64(len(p.Vars)) != float64(len(stored.Values)) {
		return w, fmt.Errorf("%d values do not make %d matrices of size %d", len(stored.Values), len(p.Vars), p.Size)
	}
	if p.Entries, err = parseAll(e.Field, stored.Values); err != nil {
		return w, err
	}
	if stored.Modulus != nil {
		if p.modulus, err = parseAll(e.Field, stored.Modulus); err != nil {
			return w, fmt.Errorf("modulus: %w", err)
		}
	}
	return export(e, p), nil
}

func restoreSubspace[E any](e *kernel.Engine[E], stored *storedSubspace, n int) (*matrix.Subspace[E], error) {
	basis, tails, one := sparse.New[E](n), stored.Tails, e.One()
	for _, pivot := range stored.Pivots {
		vector := storedVector{}
		if len(tails) > 0 && tails[0].Pivot == pivot {
			vector, tails = tails[0], tails[1:]
		}
		values, err := parseAll(e.Field, vector.Values)
		if err != nil {
			return nil, fmt.Errorf("pivot %d: %w", pivot, err)
		}
		if len(values) != len(vector.Positions) {
			return nil, fmt.Errorf("pivot %d has %d positions and %d values", pivot, len(vector.Positions), len(values))
		}
		values = append([]E{one}, values...)
		for k, position := range append([]int{pivot}, vector.Positions...) {
			if position < 0 || position >= n {
				return nil, fmt.Errorf("position %d is outside a vector of length %d", position, n)
			}
			basis.Put(int32(position), values[k])
		}
		basis.EndRow()
	}
	if len(tails) > 0 {
		return nil, fmt.Errorf("the tail of pivot %d is out of order, or has no such pivot", tails[0].Pivot)
	}
	subspace, faulty := linalg.FromEchelon(e, basis)
	if faulty >= 0 {
		return nil, fmt.Errorf("the vector with pivot %d breaks the reduced echelon form", stored.Pivots[faulty])
	}
	return raw.WrapSubspace(e, subspace), nil
}
