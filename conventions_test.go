//go:build thorough

package edmonds_test

import (
	"context"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/edmonds/edmonds"
	"github.com/edmonds/edmonds/cat0"
	"github.com/edmonds/edmonds/completion"
	"github.com/edmonds/edmonds/degdet"
	"github.com/edmonds/edmonds/degdet/matching"
	"github.com/edmonds/edmonds/degdet/pencil"
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
	"github.com/edmonds/edmonds/ncrank/freefield"
	"github.com/edmonds/edmonds/ncrank/quiver"
	"github.com/edmonds/edmonds/scaling"
	"github.com/edmonds/edmonds/scaling/brascamplieb"
	"github.com/edmonds/edmonds/symbolic"
	"github.com/edmonds/edmonds/wong"
)

type word = uint64

// takesMatrix lists functions that return an error and take a value of package matrix.
var takesMatrix = map[string][]any{
	"matrix": {
		matrix.NewAffineSpace[word], matrix.RankOne[word], matrix.Partitioned[word],
		square.DirectSum, square.Image, square.Preimage, square.Transform,
		matrix.SparseFromDense[word], matrix.SparseFromSpace[word],
	},
	"matio": {matio.WriteText[word], matio.WriteMarket[word], matio.WriteSMS[word]},
	"ncrank": {
		ncrank.Compute[word], ncrank.Rank[word], ncrank.Verify[word],
		ncrank.Blocks[word], ncrank.VerifyBlocks[word], new(ncrank.BlockForm[word]).Bases,
	},
	"freefield": {freefield.Factor[word], freefield.VerifyFactor[word], freefield.FromSpace[word]},
	"wong": {
		wong.MaxRank[word], wong.Certify[word], wong.Nonsingular[word], wong.Triangularizable[word],
		wong.FirstSequence[word], wong.SecondSequence[word], wong.PencilSequences[word], wong.PseudoInverse[word], wong.PowerOverflow[word],
		wong.Verify[word], wong.VerifyDecision[word], wong.VerifyTriangular[word],
	},
	"degdet": {
		degdet.Compute[word], degdet.ComputeBig[word], degdet.ComputeTwoMatching[word],
		degdet.Verify[word], degdet.VerifyBig[word], degdet.VerifyTwoMatching[word],
		degdet.ComputeMinors[word], degdet.VerifyMinors[word],
	},
	"scaling": {scaling.Decide, scaling.Rank, scaling.Capacity, scaling.ScalePrecise, scaling.Verify, scaling.VerifyRank},
	"cat0":    {cat0.Solve[word], cat0.NewPoint[word], cat0.Verify[word], cat0.ValDet, cat0.VerifyValDet},
	"symbolic": {
		symbolic.FromSpace[word], symbolic.Rank[word], symbolic.Explain[word], symbolic.Kernel[word],
		symbolic.Verify[word], symbolic.VerifyStructure[word],
	},
	"pencil": {
		pencil.New[word], pencil.Descriptor[word], pencil.Compute[word], pencil.Reduce[word],
		pencil.Verify[word], pencil.VerifyReduction[word],
	},
	"matching": {matching.Assign[int64], matching.Verify[int64], matching.VerifyInfeasible[int64], matching.FromMatrix},
	"quiver": {
		quiver.HarderNarasimhan[word], quiver.Skyscraper[word], quiver.Semistable[word, int64], quiver.Write[word],
		quiver.Verify[word], quiver.VerifySkyscraper[word], quiver.VerifyStability[word, int64], quiver.Presented[word],
	},
	"brascamplieb": {brascamplieb.Constant, brascamplieb.Decide, brascamplieb.Verify, brascamplieb.VerifyDecision},
	"completion": {
		completion.MinRank[word], completion.MaxRank[word], completion.MaxRankOverClosure[word], completion.RankAtMost[word],
		completion.MinCompletion[word], completion.MaxCompletion[word], completion.MinRankToSentence[word],
		completion.Singular[word], completion.SingularOverClosure[word], completion.Nonsingular[word], completion.NonsingularOverClosure[word],
		completion.Verify[word], completion.VerifyDecision[word],
	},
}

var square = testutil.Must(matio.Parse("x, 1\n1, y", testutil.Must(field.NewPrime(7))))

// callEmpty calls a function with zero arguments, whose pointers are nil or point to zero values.
func callEmpty(ctx context.Context, function reflect.Value, point bool) error {
	var arguments []reflect.Value
	for in := range function.Type().Ins() {
		argument := reflect.Zero(in)
		switch {
		case in == reflect.TypeFor[context.Context]():
			argument = reflect.ValueOf(ctx)
		case in == reflect.TypeFor[io.Writer]():
			argument = reflect.ValueOf(io.Discard)
		case in.Kind() == reflect.Pointer && point:
			argument = reflect.New(in.Elem())
		}
		arguments = append(arguments, argument)
	}
	call := function.Call
	if function.Type().IsVariadic() {
		call = function.CallSlice
	}
	results := call(arguments)
	err, _ := results[len(results)-1].Interface().(error)
	return err
}

func TestEveryPackageRefusesMissingMatricesAlike(t *testing.T) {
	for name, functions := range takesMatrix {
		for number, function := range functions {
			for _, point := range []bool{false, true} {
				if err := callEmpty(t.Context(), reflect.ValueOf(function), point); !errors.Is(err, matrix.ErrShape) || !strings.HasPrefix(err.Error(), name+": ") {
					t.Errorf("function %d of %s gives %v", number, name, err)
				}
			}
		}
	}
}

func TestPackagesShareTheirErrors(t *testing.T) {
	for _, same := range [][]error{
		{ncrank.ErrCertificate, freefield.ErrCertificate, wong.ErrCertificate, degdet.ErrCertificate, scaling.ErrCertificate, cat0.ErrCertificate, completion.ErrCertificate},
		{degdet.ErrArgument, scaling.ErrArgument, cat0.ErrArgument, completion.ErrArgument},
		{scaling.ErrUndecided, cat0.ErrUndecided},
		{matio.ErrSyntax, freefield.ErrSyntax, completion.ErrSyntax},
		{field.ErrTooLarge, matrix.ErrTooLarge, matching.ErrTooLarge},
		{matrix.ErrShape, matching.ErrShape},
		{
			ncrank.ErrCertificate, symbolic.ErrCertificate, pencil.ErrCertificate, matching.ErrCertificate,
			quiver.ErrCertificate, brascamplieb.ErrCertificate,
		},
		{degdet.ErrArgument, pencil.ErrArgument, matching.ErrArgument, quiver.ErrArgument, brascamplieb.ErrArgument},
		{scaling.ErrUndecided, quiver.ErrUndecided, brascamplieb.ErrUndecided},
		{matio.ErrSyntax, symbolic.ErrSyntax, quiver.ErrSyntax},
		{freefield.ErrUndefined, symbolic.ErrUndefined, pencil.ErrUndefined},
		{
			edmonds.ErrFormat, ncrank.ErrFormat, freefield.ErrFormat, wong.ErrFormat, degdet.ErrFormat,
			scaling.ErrFormat, cat0.ErrFormat, completion.ErrFormat, symbolic.ErrFormat, pencil.ErrFormat,
			matching.ErrFormat, quiver.ErrFormat, brascamplieb.ErrFormat,
		},
	} {
		for number, err := range same {
			if !errors.Is(err, same[0]) {
				t.Errorf("error %d is not the shared %q", number, same[0])
			}
		}
	}
}
