package symbolic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/internal/work"
)

// Structure says why a matrix has the rank that it has. Read the rows as equations
// and the columns as unknowns. All lists ascend.
type Structure[E any] struct {
	Result *Result[E]

	// DependentRows are the rows that take part in a dependence: removing any one of
	// them keeps the rank. They are the redundant equations.
	DependentRows []int
	// DependentCols is the same for columns. They are the unknowns that the equations
	// do not determine; all others are determined.
	DependentCols []int
	// MinimalRows is a set of dependent rows from which none can be left out, and is
	// empty if the rows are independent. It need not be the smallest such set.
	MinimalRows []int
	// MinimalCols is the same for columns.
	MinimalCols []int
	// ErrorBound bounds the chance that one of those four lists is wrong, if the rank
	// is right. It is at most 2^−64, and 0 for an invertible matrix.
	ErrorBound float64

	// Blocks puts the matrix in block upper triangular form: no row of a block has an
	// entry in a column of an earlier one. The ranks of the blocks add up to the rank.
	// Each kind but [WellDetermined] occurs at most once, in the order of the constants.
	// All of DependentCols are in the under-determined and the singular block.
	Blocks []Block
}

// Block is a block on the diagonal.
type Block struct {
	Kind       Kind
	Rows, Cols []int
	Rank       int
}

// Kind says how far the equations of a block determine its unknowns, once those of
// the later blocks are known. Its text is part of stored results.
type Kind string

// The kinds of block.
const (
	// Underdetermined has independent rows, and more columns.
	Underdetermined Kind = "under-determined"
	// Singular has both dependent rows and dependent columns, as [[1, x], [y, x*y]] does.
	Singular Kind = "singular"
	// WellDetermined is square and invertible, and no permutation splits it.
	WellDetermined Kind = "well-determined"
	// Overdetermined has independent columns, and more rows.
	Overdetermined Kind = "over-determined"
)

// Explain returns the rank of a with its dependences and its block form. Beyond
// [Rank] it costs two eliminations for each of a few points.
func Explain[E any](ctx context.Context, a *Matrix[E], opts *Options) (structure *Structure[E], err error) {
	defer work.Catch("symbolic", &err)
	s, err := newSearch(ctx, a.contents(), opts)
	if err != nil {
		return nil, public(err)
	}
	c, err := s.rank()
	if err != nil {
		return nil, public(err)
	}
	d, err := s.dependences(c.minor, errorTarget, minor{})
	if err != nil {
		return nil, public(err)
	}
	return &Structure[E]{
		Result: export(a.field, c), DependentRows: d.all.rows, DependentCols: d.all.cols,
		MinimalRows: d.minimal.rows, MinimalCols: d.minimal.cols, ErrorBound: d.errorBound,
		Blocks: s.blocks(c.minor, d.all),
	}, nil
}

// String returns the rank, the dependences and the shapes of the blocks, one to a
// line. Rows and columns count from 0.
func (s *Structure[E]) String() string {
	if s == nil {
		return "<nil>"
	}
	lines := []string{s.Result.String()}
	if len(s.DependentRows) > 0 {
		lines = append(lines, fmt.Sprintf("dependent rows %v, minimally %v", s.DependentRows, s.MinimalRows))
	}
	if len(s.DependentCols) > 0 {
		lines = append(lines, fmt.Sprintf("dependent columns %v, minimally %v", s.DependentCols, s.MinimalCols))
	}
	for _, b := range s.Blocks {
		lines = append(lines, fmt.Sprintf("%s block %d×%d of rank %d", b.Kind, len(b.Rows), len(b.Cols), b.Rank))
	}
	return strings.Join(lines, "\n")
}

type dependences struct {
	all, minimal minor
	errorBound   float64
}

// mostCircuits bounds the minimal sets of which Explain returns the smallest.
const mostCircuits = 16

// dependences finds which rows and columns depend on each other, given a largest
// invertible submatrix. It chooses the minimal sets among those of the targets, which
// lie outside the submatrix, or among a few of its own if there are none.
//
// Each column outside the basis is a unique combination of those inside. The columns
// with a nonzero coefficient, and it, are a minimal dependent set. By Cramer's rule
// a coefficient is a quotient of minors, so one that is zero at several random points
// is very likely zero, and one that is not zero at some point is certainly not.
func (s *sampler) dependences(basis minor, target float64, targets minor) (d dependences, err error) {
	free := [2][]int{where(marks(basis.cols, s.source.cols), false), where(marks(basis.rows, s.source.rows), false)}
	chosen, found := [2][]int{targets.cols, targets.rows}, [2][][]int{}
	for side, list := range free {
		for k, count := 0, min(len(list), mostCircuits); k < count && len(targets.cols)+len(targets.rows) == 0; k++ {
			chosen[side] = append(chosen[side], list[k*len(list)/count])
		}
		found[side] = make([][]int, len(chosen[side])+1)
	}
	if len(free[0])+len(free[1]) > 0 {
		if s.chance == 1 {
			return d, errNoBound
		}
		// Only points where the basis is invertible count, which at most doubles the chance.
		coefficients := 2 * float64(len(basis.rows)+1) * (mostCircuits + 1)
		trials := trialsFor(2*s.chance, target/coefficients)
		d.errorBound = coefficients * math.Pow(2*s.chance, float64(trials))
		if err := s.gatherSupports(basis, trials, free, chosen, found); err != nil {
			return d, err
		}
	}
	var all, minimal [2][]int
	for side, lists := range found {
		all[side], minimal[side] = union(free[side], lists[len(lists)-1]), []int{}
		for k, col := range chosen[side] {
			if all[side] = union(all[side], lists[k]); k == 0 || len(lists[k])+1 < len(minimal[side]) {
				minimal[side] = union(lists[k], []int{col})
			}
		}
	}
	d.all, d.minimal = minor{all[1], all[0]}, minor{minimal[1], minimal[0]}
	return d, nil
}

// gatherSupports adds to found what image.solve returns at so many points, for the
// columns and then for the rows.
func (s *sampler) gatherSupports(basis minor, trials int, free, targets [2][]int, found [2][][]int) error {
	for trials > 0 {
		at, err := s.next()
		if err != nil {
			return err
		}
		invertible := true
		for side := 0; side < 2 && invertible; side++ {
			var needed [][]int
			if len(free[side]) > 0 {
				needed, invertible = at.solve(s, basis, side == 1, targets[side])
			}
			for k, list := range needed {
				found[side][k] = union(found[side][k], list)
			}
		}
		if invertible {
			trials--
		}
	}
	return nil
}

func union(a, b []int) []int {
	both := append(append([]int{}, a...), b...)
	slices.Sort(both)
	return slices.Compact(both)
}

// VerifyStructure checks all that structure claims about a, with the errors of
// [Verify]. It checks the Result as Verify does, and the blocks exactly, given the
// rank. It finds the dependences again, at random points of its own. It does not
// check that a well-determined block cannot be split.
func VerifyStructure[E any](a *Matrix[E], structure *Structure[E]) error {
	return VerifyStructureContext(context.Background(), a, structure, nil)
}

// VerifyStructureContext is [VerifyStructure] under a context, and with options.
func VerifyStructureContext[E any](
	ctx context.Context, a *Matrix[E], structure *Structure[E], opts *Options,
) (err error) {
	defer work.Catch("symbolic", &err)
	if structure == nil {
		structure = &Structure[E]{}
	}
	s, c, err := verified(ctx, a, structure.Result, opts)
	if err == nil {
		err = refusal(s.verifyBlocks(c.minor, structure.Blocks))
	}
	if err == nil {
		err = refusal(s.verifyDependences(c.minor, dependences{
			all:        minor{structure.DependentRows, structure.DependentCols},
			minimal:    minor{structure.MinimalRows, structure.MinimalCols},
			errorBound: structure.ErrorBound,
		}))
	}
	return public(err)
}

func (s *sampler) verifyDependences(basis minor, claimed dependences) error {
	invertible := len(basis.rows) == s.source.rows && len(basis.cols) == s.source.cols
	if !validChance(claimed.errorBound) && (!invertible || claimed.errorBound != 0) {
		return errors.New("the error bound of the dependences must be positive and at most 2^-64")
	}
	if !s.contains(claimed.minimal) {
		return errors.New("a minimal set is out of order or out of range")
	}
	outside := func(list, inside []int) []int {
		return slices.DeleteFunc(slices.Clone(list), func(k int) bool {
			_, found := slices.BinarySearch(inside, k)
			return found
		})
	}
	targets := minor{outside(claimed.minimal.rows, basis.rows), outside(claimed.minimal.cols, basis.cols)}
	if len(targets.rows) != min(1, s.source.rows-len(basis.rows)) ||
		len(targets.cols) != min(1, s.source.cols-len(basis.cols)) {
		return errors.New("a minimal set must have just one member outside the independent set")
	}
	found, err := s.dependences(basis, claimed.errorBound*(1+1e-9), targets)
	switch {
	case err != nil:
		return err
	case !slices.Equal(found.all.rows, claimed.all.rows) || !slices.Equal(found.all.cols, claimed.all.cols):
		return errors.New("other rows or columns take part in a dependence")
	case !slices.Equal(found.minimal.rows, claimed.minimal.rows),
		!slices.Equal(found.minimal.cols, claimed.minimal.cols):
		return errors.New("a minimal set is not minimal, or not dependent")
	}
	return nil
}
