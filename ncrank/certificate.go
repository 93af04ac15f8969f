package ncrank

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/fault"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/raw"
	"github.com/edmonds/edmonds/internal/stored"
	"github.com/edmonds/edmonds/internal/strict"
	"github.com/edmonds/edmonds/internal/work"
	"github.com/edmonds/edmonds/matrix"
)

// ErrFormat reports a file that is not a certificate of a known version.
var ErrFormat = fault.ErrFormat

const (
	formatName    = "edmonds.ncrank"
	formatVersion = 2
)

// The types below are the file format, which docs/certificates.md describes.
// Stored files must stay readable, so a change needs a new version. Package
// strict makes the keys from the names of the fields.

type storedResult struct {
	strict.Header
	Field                 string
	Rows, Cols            int
	Rank, CommutativeRank int
	Shrunk, Image         *stored.Basis
	Witness               *storedWitness
	CommutativeWitness    *storedWitness // absent if it is Witness

	// Version 2 adds these. A result that needs neither is written as version 1.
	Cover      *storedCover
	ErrorBound float64 `stored:"optional"`
}

// storedCover is a Cover without its shape. An empty list is absent.
type storedCover struct {
	Rows, Cols           []int
	PivotRows, PivotCols []int
	Structural           int `stored:"optional"`
}

type storedWitness struct {
	Size        int
	Prime, Root uint64 `stored:"optional"`
	Modulus     []string
	Vars        []int
	Values      []string
}

// Save writes result as JSON with a format version. The size is in proportion
// to the nonzeros of the result. The version is 2 if there is a [Cover] or an
// ErrorBound, and otherwise 1.
func Save[E any](w io.Writer, result *Result[E]) error {
	if result == nil || result.Cover == nil && (result.Shrunk.Field() == nil || result.Image.Field() == nil) ||
		result.Witness.Values.Field() == nil || result.CommutativeWitness.Values.Field() == nil {
		return fmt.Errorf("ncrank: %w: the result is incomplete", ErrCertificate)
	}
	if result.Cover == nil {
		if err := checkOrder(result.Image.Ambient(), result.Shrunk.Ambient()); err != nil {
			return err
		}
	} else if result.Shrunk != nil || result.Image != nil {
		return fmt.Errorf("ncrank: %w: the result has both a cover and a subspace", ErrCertificate)
	}
	file, err := store(result)
	if err != nil {
		return fmt.Errorf("ncrank: %w", err)
	}
	data, err := strict.Rules{}.Marshal(file)
	if err == nil {
		_, err = w.Write(append(data, '\n'))
	}
	if err != nil {
		return fmt.Errorf("ncrank: writing the certificate: %w", err)
	}
	return nil
}

func checkOrder(rows, cols int) error {
	if max(rows, cols) > stored.MaxOrder {
		return fmt.Errorf("ncrank: %w: a certificate for a %d×%d matrix; the limit is %d rows and columns",
			matrix.ErrTooLarge, rows, cols, stored.MaxOrder)
	}
	return nil
}

func store[E any](result *Result[E]) (file *storedResult, err error) {
	file = &storedResult{
		Header: strict.Header{Format: formatName},
		Rank:   result.Rank, CommutativeRank: result.CommutativeRank, ErrorBound: result.ErrorBound,
	}
	if c := result.Cover; c != nil {
		file.Field = result.Witness.Values.Field().String()
		file.Rows, file.Cols = c.Shape[0], c.Shape[1]
		file.Cover = &storedCover{c.Rows, c.Cols, c.PivotRows, c.PivotCols, c.Structural}
	} else {
		file.Field = result.Shrunk.Field().String()
		file.Rows, file.Cols = result.Image.Ambient(), result.Shrunk.Ambient()
		if file.Shrunk, err = storeSubspace(result.Shrunk); err != nil {
			return nil, fmt.Errorf("shrunk: %w", err)
		}
		if file.Image, err = storeSubspace(result.Image); err != nil {
			return nil, fmt.Errorf("image: %w", err)
		}
	}
	file.Version = file.leastVersion()
	if file.Witness, err = storeWitness(result.Witness); err != nil {
		return nil, fmt.Errorf("witness: %w", err)
	}
	if !sameWitness(result.Witness, result.CommutativeWitness) {
		if file.CommutativeWitness, err = storeWitness(result.CommutativeWitness); err != nil {
			return nil, fmt.Errorf("commutativeWitness: %w", err)
		}
	}
	return file, nil
}

func storeSubspace[E any](u *matrix.Subspace[E]) (*stored.Basis, error) {
	form, err := stored.FromSubspace(kernel.New(u.Field(), nil), raw.Subspace(u))
	return &form.Basis, err
}

func storeWitness[E any](w Witness[E]) (*storedWitness, error) {
	var modulus stored.Dense
	values, err := stored.FromMat(w.Values.Field(), raw.Mat(w.Values))
	if err == nil && w.Modulus.Field() != nil {
		modulus, err = stored.FromMat(w.Modulus.Field(), raw.Mat(w.Modulus))
	}
	return &storedWitness{
		Size: w.Size, Prime: w.Prime, Root: w.Root, Modulus: modulus.Values,
		Vars: append([]int{}, w.Vars...), Values: values.Values,
	}, err
}

// Load reads what [Save] wrote for a matrix over f. It checks only the form:
// pass the result to [Verify].
//
// The error matches [ErrFormat] for a damaged file or an unknown version,
// [ErrCertificate] for a certificate over another field, and
// [matrix.ErrTooLarge] for subspaces past 10,000,000 rows or columns.
func Load[E any](r io.Reader, f field.Field[E]) (result *Result[E], err error) {
	if f == nil {
		return nil, fmt.Errorf("ncrank: %w: the field is nil", matrix.ErrField)
	}
	defer work.Catch("ncrank", &err)
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, fmt.Errorf("ncrank: reading the certificate: %w", err)
	}
	file, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("ncrank: %w: %w", ErrFormat, err)
	}
	if file.Field != f.String() {
		return nil, fmt.Errorf("ncrank: %w: it is over %.80q, and the matrix is over %q",
			ErrCertificate, file.Field, f.String())
	}
	if err := checkOrder(file.Rows, file.Cols); err != nil && file.Cover == nil {
		return nil, err
	}
	if result, err = restore(kernel.New(f, work.Background()), file); err != nil {
		return nil, fmt.Errorf("ncrank: %w: %w", ErrFormat, err)
	}
	return result, nil
}

func (file *storedResult) leastVersion() int {
	if file.Cover != nil || file.ErrorBound != 0 {
		return 2
	}
	return 1
}

func decode(data []byte) (*storedResult, error) {
	document, version, err := strict.Open(data, formatName, formatVersion)
	if err != nil {
		return nil, err
	}
	file := new(storedResult)
	if err = (strict.Rules{}).Unmarshal(document, file); err == nil {
		err = file.check()
	}
	if err != nil && version > 1 {
		err = fmt.Errorf("format version %d: %w", version, err)
	}
	return file, err
}

func (file *storedResult) check() error {
	switch {
	case min(file.Rows, file.Cols, file.Rank, file.CommutativeRank) < 0:
		return errors.New("one of rows, cols, rank and commutativeRank is negative")
	case file.Version < file.leastVersion():
		return errors.New("cover and errorBound are unknown in format version 1")
	case file.Witness == nil || file.Cover == nil && (file.Shrunk == nil || file.Image == nil):
		return errors.New("one of shrunk, image and witness is missing")
	case file.Cover != nil && (file.Shrunk != nil || file.Image != nil):
		return errors.New("there is both a cover and a subspace")
	case !(file.ErrorBound >= 0 && file.ErrorBound <= 1):
		return errors.New("errorBound is not between 0 and 1")
	}
	return nil
}

func restore[E any](e *kernel.Engine[E], file *storedResult) (*Result[E], error) {
	result := &Result[E]{Rank: file.Rank, CommutativeRank: file.CommutativeRank, ErrorBound: file.ErrorBound}
	var err error
	if result.Witness, err = restoreWitness(e, file.Witness); err != nil {
		return nil, fmt.Errorf("witness: %w", err)
	}
	if file.CommutativeWitness == nil {
		file.CommutativeWitness = file.Witness
	}
	if result.CommutativeWitness, err = restoreWitness(e, file.CommutativeWitness); err != nil {
		return nil, fmt.Errorf("commutativeWitness: %w", err)
	}
	if c := file.Cover; c != nil {
		result.Cover = &Cover{
			Shape: [2]int{file.Rows, file.Cols}, Rows: c.Rows, Cols: c.Cols,
			PivotRows: c.PivotRows, PivotCols: c.PivotCols, Structural: c.Structural,
		}
		return result, nil
	}
	if result.Shrunk, err = restoreSubspace(e, file.Shrunk, file.Cols); err != nil {
		return nil, fmt.Errorf("shrunk: %w", err)
	}
	if result.Image, err = restoreSubspace(e, file.Image, file.Rows); err != nil {
		return nil, fmt.Errorf("image: %w", err)
	}
	return result, nil
}

func restoreWitness[E any](e *kernel.Engine[E], form *storedWitness) (w Witness[E], err error) {
	p := point[E]{Point: linalg.Point[E]{Size: form.Size, Vars: form.Vars}, prime: form.Prime, root: form.Root}
	width := float64(p.Size) * float64(p.Size) * float64(max(1, len(form.Modulus)-1))
	if p.Size < 1 || width > math.MaxInt32 || width*float64(len(p.Vars)) != float64(len(form.Values)) {
		return w, fmt.Errorf("%d values do not make %d matrices of size %d", len(form.Values), len(p.Vars), p.Size)
	}
	if p.Entries, err = stored.Elements(e.Field, form.Values); err != nil {
		return w, err
	}
	if form.Modulus != nil {
		if p.modulus, err = stored.Elements(e.Field, form.Modulus); err != nil {
			return w, fmt.Errorf("modulus: %w", err)
		}
	}
	return export(e, p), nil
}

func restoreSubspace[E any](e *kernel.Engine[E], basis *stored.Basis, n int) (*matrix.Subspace[E], error) {
	subspace, err := stored.ToSubspace(e, stored.Subspace{Ambient: n, Basis: *basis})
	if err != nil {
		return nil, err
	}
	return raw.WrapSubspace(e, subspace), nil
}
