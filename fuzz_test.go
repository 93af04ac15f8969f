package edmonds_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/edmonds/edmonds"
)

// FuzzDetectFormat checks that any bytes give ErrFormat, or the header of a JSON document.
func FuzzDetectFormat(f *testing.F) {
	for _, text := range []string{
		"", "[]", `{"format":"edmonds.ncrank","version":1,"field":"Q","rank":[{}]}`,
		`{"format":"edmonds.freefield","version":1,"linear":{"field":"GF(2^8)"}}`,
		`{"format":"edmonds.wong","version":1,"Version":2}`, `{"format":null,"version":1e99}`,
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		format, err := edmonds.DetectFormat(data)
		if err != nil {
			if !errors.Is(err, edmonds.ErrFormat) {
				t.Fatalf("an error of no documented kind: %v", err)
			}
			return
		}
		if !strings.HasPrefix(format.Name, "edmonds.") || format.Version < 1 {
			t.Fatalf("got %+v", format)
		}
		var header struct{ Format string }
		if json.Unmarshal(data, &header) == nil && !strings.HasPrefix(header.Format, "edmonds.") {
			t.Fatalf("got %+v, but encoding/json sees %q", format, header.Format)
		}
	})
}
