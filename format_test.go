package edmonds_test

import (
	"errors"
	"fmt"
	"os"
	"testing"

	"github.com/edmonds/edmonds"
	"github.com/edmonds/edmonds/internal/testutil"
)

func ExampleDetectFormat() {
	data, err := os.ReadFile("ncrank/testdata/v1/gf4.json")
	if err != nil {
		panic(err)
	}
	format, err := edmonds.DetectFormat(data)
	fmt.Println(format.Name, format.Version, format.Field, err)
	// Output: edmonds.ncrank 1 GF(2^2) <nil>
}

func TestDetectFormat(t *testing.T) {
	for text, want := range map[string]edmonds.Format{
		string(testutil.Must(os.ReadFile("ncrank/freefield/testdata/version1.json"))): {"edmonds.freefield", 1, "Q"},

		`{"novel":[{}],"version":7,"format":"edmonds.later"}`: {"edmonds.later", 7, ""},
	} {
		if got, err := edmonds.DetectFormat([]byte(text)); err != nil || got != want {
			t.Errorf("got %v, %v, want %v", got, err, want)
		}
	}
	for _, text := range []string{
		"", "1, 2", "[]", `{"format":"other","version":1}`, `{"format":"edmonds.wong"}`,
		`{"format":"edmonds.wong","Format":"edmonds.cat0","version":1}`,
	} {
		if _, err := edmonds.DetectFormat([]byte(text)); !errors.Is(err, edmonds.ErrFormat) {
			t.Errorf("%s: %v", text, err)
		}
	}
}
