package matrix_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func ExampleDense_MarshalJSON() {
	a := matrix.FromInts(field.Rationals{}, [][]int64{{2, 1}, {4, 2}})
	for _, value := range []any{a, a.Kernel()} {
		text, _ := json.Marshal(value)
		fmt.Println(string(text))
	}
	// Output:
	// {"field":"Q","rows":2,"cols":2,"values":["2","1","4","2"]}
	// {"field":"Q","ambient":2,"pivots":[0],"tails":[{"pivot":0,"positions":[1],"values":["-2"]}]}
}

type jsonRecord[E any] struct {
	Dense, Empty, Zero, Nil *matrix.Dense[E]
	Subspace                *matrix.Subspace[E]
	Space, Named            *matrix.Space[E]
}

func checkJSON[E any](t *testing.T, f field.Field[E]) {
	a := matrix.NewDense(f, 1, 3, []E{f.Element(3), f.Zero(), f.Element(2)})
	space := testutil.Must(matrix.NewAffineSpace(a, a.Add(a), a))
	want := jsonRecord[E]{
		Dense: a, Empty: matrix.NewDense(f, 0, 2, nil), Zero: new(matrix.Dense[E]), Subspace: a.Kernel(),
		Space: space, Named: testutil.Must(space.WithNames([]string{"<a>", "caf\xe9"})),
	}
	var got jsonRecord[E]
	if err := json.Unmarshal(testutil.Must(json.MarshalIndent(want, "", " ")), &got); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("over %v: %s", f, diff)
	}
	if byValue := testutil.Must(json.Marshal(*a)); string(byValue) != string(testutil.Must(json.Marshal(a))) {
		t.Errorf("a value that is not a pointer gives %s", byValue)
	}
}

func TestJSONLosesNothing(t *testing.T) {
	checkJSON(t, field.Rationals{})
	checkJSON(t, testutil.Must(field.NewPrime(7)))
	checkJSON(t, testutil.Must(field.NewGalois(2, 8)))
}

type renamedField struct{ field.Field[*big.Rat] }

func (renamedField) String() string { return "mine" }

func TestJSONNeedsAFieldThatItCannotName(t *testing.T) {
	want := matrix.Identity(renamedField{field.Rationals{}}, 2)
	text := testutil.Must(json.Marshal(want))
	if err := json.Unmarshal(text, new(matrix.Dense[*big.Rat])); !errors.Is(err, matrix.ErrField) {
		t.Errorf("without the field: %v", err)
	}
	if got := matrix.Identity(want.Field(), 0); json.Unmarshal(text, got) != nil || !got.Equal(want) {
		t.Errorf("with the field: %v", got)
	}
	for _, name := range []string{"Q", "GF(6)", "GF(2^99)", "GF(7)x"} {
		text := fmt.Appendf(nil, `{"field":%q,"rows":0,"cols":0}`, name)
		if err := json.Unmarshal(text, new(matrix.Dense[uint64])); !errors.Is(err, matrix.ErrField) {
			t.Errorf("%s for words: %v", name, err)
		}
	}
}
