package freefield

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
	"github.com/edmonds/edmonds/matrix"
)

func TestLoadRefusesShortClaimsOfMuchMemory(t *testing.T) {
	good := string(testutil.Must(os.ReadFile("testdata/version1.json")))
	for damaged, want := range map[string]error{
		strings.Replace(good, `"603206177"`, `"1e9999"`, 1):     ErrFormat,
		strings.Replace(good, `"rows":8`, `"rows":10000001`, 1): matrix.ErrTooLarge,
	} {
		if _, err := Load(strings.NewReader(damaged), rationals); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestLoadNamesThePlace(t *testing.T) {
	for text, want := range map[string]string{
		`{"format":"edmonds.freefield",}`:              "at byte 31",
		`{"format":"edmonds.freefield","version":"1"}`: "version of type int",
	} {
		if _, err := Load(strings.NewReader(text), rationals); !errors.Is(err, ErrFormat) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want it to say %s", text, err, want)
		}
	}
}
