package matrix_test

import (
	"encoding/json"
	"errors"
	"math/big"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

type jsonValue[T any] interface {
	*T
	json.Unmarshaler
	Equal(*T) bool
}

// checkReadingJSON fails if a refused text changes the value, or an accepted one does not survive being written.
func checkReadingJSON[T any, P jsonValue[T]](t *testing.T, data []byte) {
	value, again := P(new(T)), P(new(T))
	err := value.UnmarshalJSON(data)
	written := testutil.Must(json.Marshal(value))
	if err != nil && string(written) != "{}" {
		t.Fatalf("%T: %v, but the value became %s", value, err, written)
	}
	if err := again.UnmarshalJSON(written); err != nil || !value.Equal(again) {
		t.Fatalf("%T: %s does not read back: %v", value, written, err)
	}
}

func checkReadingEachType[E any](t *testing.T, data []byte) {
	checkReadingJSON[matrix.Dense[E]](t, data)
	checkReadingJSON[matrix.Subspace[E]](t, data)
	checkReadingJSON[matrix.Space[E]](t, data)
	checkReadingJSON[matrix.Sparse[E]](t, data)
}

func FuzzJSON(f *testing.F) {
	for _, name := range []string{"Q", "GF(7)", "GF(2^8)"} {
		for _, rest := range []string{
			`"rows":1,"cols":2,"values":["0","1"]`,
			`"ambient":2,"pivots":[0],"tails":[{"pivot":0,"positions":[1],"values":["1"]}]`,
			`"rows":2,"cols":2,"vars":0,"terms":[{"var":-1,"row":0,"col":1,"value":"1"}]`,
			`"rows":2,"cols":2,"vars":1,"names":["a"],"terms":[{"var":0,"row":1,"col":0,"value":"1"}]`,
		} {
			f.Add([]byte(`{"field":"` + name + `",` + rest + "}"))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		checkReadingEachType[*big.Rat](t, data)
		checkReadingEachType[uint64](t, data)
	})
}

func TestJSONLimits(t *testing.T) {
	for rest, value := range map[string]json.Unmarshaler{
		`"rows":10000001,"cols":0,"values":[]`:         new(matrix.Dense[uint64]),
		`"ambient":10000001,"pivots":[],"tails":[]`:    new(matrix.Subspace[uint64]),
		`"rows":10000001,"cols":1,"vars":0,"terms":[]`: new(matrix.Sparse[uint64]),
		`"rows":1,"cols":10000001,"vars":0,"terms":[]`: new(matrix.Space[uint64]),
		`"rows":1,"cols":1,"vars":10000001,"terms":[]`: new(matrix.Space[uint64]),
	} {
		if err := value.UnmarshalJSON([]byte(`{"field":"GF(7)",` + rest + "}")); !errors.Is(err, matrix.ErrTooLarge) {
			t.Errorf("%s: got %v", rest, err)
		}
	}
}
