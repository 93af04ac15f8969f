package wong_test

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/wong"
)

func errorOf[T any](_ T, err error) error { return err }

func errorOfThree[S, T any](_ S, _ T, err error) error { return err }

func TestBadInput(t *testing.T) {
	f := prime(5)
	var none *matrix.Space[uint64]
	square, wide, foreign := parse(f, "x 0\n0 y"), parse(f, "x y"), parse(prime(7), "x 0\n0 y")
	plane, one := matrix.FullSubspace(f, 2), matrix.Identity(f, 2)
	answer := func(rank int, err error) func([]uint64) (int, error) {
		return func([]uint64) (int, error) { return rank, err }
	}
	errOracle, calls := errors.New("out of order"), 0
	failsLater := func([]uint64) (int, error) {
		if calls++; calls > 1 {
			return 0, errOracle
		}
		return 0, nil
	}
	for want, list := range map[error][]error{
		matrix.ErrShape: {
			errorOf(wong.MaxRank(background, none, nil)),
			errorOf(wong.Nonsingular(background, none, nil)),
			errorOf(wong.Nonsingular(background, wide, nil)),
			errorOf(wong.Triangularizable(background, wide, pointOf(f, 1, 1), nil, nil)),
			errorOf(wong.Triangularizable(background, square, pointOf(f, 1), nil, nil)),
			errorOf(wong.Certify(background, none, nil, nil)),
			errorOf(wong.Certify(background, square, nil, nil)),
			errorOf(wong.FirstSequence(background, square, none, nil)),
			errorOf(wong.SecondSequence(background, square, wide, nil)),
			errorOf(wong.PencilSequences(background, nil, one, nil)),
			errorOf(wong.PseudoInverse[uint64](background, nil, nil)),
			errorOfThree(wong.PowerOverflow(background, wide, plane, plane, nil)),
			errorOfThree(wong.PowerOverflow(background, square, nil, plane, nil)),
			errorOfThree(wong.PowerOverflow(background, square, plane, matrix.FullSubspace(f, 3), nil)),
			errorOfThree(wong.PowerOverflow(background, parse(f, "x 0\n0 1"), plane, plane, nil)),
			errorOfThree(wong.OracleRank(background, f, -1, answer(0, nil))),
			errorOfThree(wong.OracleRank(background, f, 1, nil)),
			errorOfThree(wong.OracleRank(background, f, 1, answer(-1, nil))),
			wong.Verify(none, nil),
		},
		matrix.ErrField: {
			errorOf(wong.FirstSequence(background, square, foreign, nil)),
			errorOf(wong.Certify(background, parse(rationals, "x"), []*big.Rat{nil}, nil)),
			errorOf(wong.Triangularizable(background, square, pointOf(f, 1, 0, 1, 0), pointOf(f, -1, 0, 1), nil)),
			errorOfThree(wong.PowerOverflow(background, foreign, plane, plane, nil)),
			errorOfThree(wong.OracleRank(background, nil, 1, answer(0, nil))),
		},
		errOracle: {
			errorOfThree(wong.OracleRank(background, f, 1, answer(0, errOracle))),
			errorOfThree(wong.OracleRank(background, f, 1, failsLater)),
		},
	} {
		for i, err := range list {
			if !errors.Is(err, want) || !strings.HasPrefix(err.Error(), "wong: ") {
				t.Errorf("call %d gives %v, want %v", i, err, want)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	const n = 40
	f := prime(65521)
	a := planted.New(f, 1).Hide(path(f, n))
	valid, line := maxRank(t, a), matrix.CoordinateSubspace(f, n, 0)
	values := valid.Point
	linear := must(matrix.NewSpace(coefficients(a)...))
	calls := func(ctx context.Context, opts *wong.Options) []error {
		return []error{
			errorOf(wong.MaxRank(ctx, a, opts)),
			errorOf(wong.Nonsingular(ctx, a, opts)),
			errorOf(wong.Triangularizable(ctx, a, valid.Point, valid.Modulus, opts)),
			errorOf(wong.Certify(ctx, a, values, opts)),
			errorOf(wong.FirstSequence(ctx, a, a, opts)),
			errorOf(wong.SecondSequence(ctx, a, a, opts)),
			errorOf(wong.PencilSequences(ctx, a.Coefficient(0), a.Coefficient(1), opts)),
			errorOf(wong.PseudoInverse(ctx, a.Coefficient(0), opts)),
			errorOfThree(wong.PowerOverflow(ctx, linear, line, line, opts)),
			wong.VerifyContext(ctx, a, valid, opts),
		}
	}
	ended, cancel := context.WithCancel(background)
	cancel()
	for want, list := range map[error][]error{
		context.Canceled:   calls(ended, nil),
		matrix.ErrTooLarge: calls(background, &wong.Options{MemoryLimit: 4 << 10}),
	} {
		for i, err := range list {
			if !errors.Is(err, want) {
				t.Errorf("call %d gives %v, want %v", i, err, want)
			}
		}
	}
}

// An oracle whose answers rise for ever is stopped by the context alone.
func TestOracleStopsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	calls := 0
	_, _, err := wong.OracleRank(ctx, prime(5), 2, func([]uint64) (int, error) {
		if calls++; calls == 10 {
			cancel()
		}
		return calls, nil
	})
	if !errors.Is(err, context.Canceled) || calls != 10 {
		t.Errorf("%d calls, and the error %v", calls, err)
	}
}
