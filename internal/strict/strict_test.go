package strict

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
)

type sample struct {
	Header
	N        int
	Wide     int64  `stored:"optional"`
	Word     uint64 `stored:"optional"`
	Small    int8   `stored:"optional"`
	Yes      bool   `stored:"optional"`
	Chances  []float64
	DAEIndex [2]int `stored:"optional"`
	Names    map[string][]string
	Next     *sample
	Inner    Raw
	Skipped  func() `stored:"-"`
}

func read(text string) (*sample, error) {
	document, err := Parse([]byte(text))
	if err != nil {
		return nil, err
	}
	value := new(sample)
	return value, Rules{}.Unmarshal(document, value)
}

const sampleText = `{"n":-3,"wide":"-9223372036854775808","word":"18446744073709551615","yes":true,` +
	`"chances":[5e-324,"+Inf",0.5],"daeIndex":[1,2],"names":{"\u000a\"":[],"caf\udce9":["é😀"]},` +
	`"next":{"n":0},"inner":{"a":["]"]}}`

func TestEachTypeHasItsText(t *testing.T) {
	value := &sample{
		N: -3, Wide: math.MinInt64, Word: math.MaxUint64, Yes: true, Chances: []float64{5e-324, math.Inf(1), 0.5},
		DAEIndex: [2]int{1, 2}, Names: map[string][]string{"caf\xe9": {"é😀"}, "\n\"": {}},
		Next: &sample{}, Inner: Raw(`{"a":["]"]}`),
	}
	if text, err := (Rules{}).Marshal(value); err != nil || string(text) != sampleText {
		t.Errorf("got %s, %v", text, err)
	}
	respelled := strings.NewReplacer(`é😀`, `\u00e9\ud83d\ude00`, `\u000a`, `\n`, `,"`, " ,\r\n\t\"").Replace(sampleText)
	for _, text := range []string{sampleText, "\ufeff" + respelled} {
		got, err := read(text)
		if diff := cmp.Diff(value, got); err != nil || diff != "" {
			t.Errorf("%v: %s", err, diff)
		}
	}
}

func TestReadingNamesTheFault(t *testing.T) {
	for text, want := range map[string]string{
		`{"n":1,"n":1}`:                        `"n" is repeated`,
		`{"n":1,"\u006e":2}`:                   `"n" is repeated`,
		`{"n":1,"N":2}`:                        "another case",
		`{"n":1,"ſmall":2}`:                    "another case",
		`{"n":null}`:                           "n: null",
		`null`:                                 "null",
		`{"n":1,"chances":[1,null]}`:           "chances: item 1: null",
		`{"n":1,"next":{"n":1,"m":1}}`:         `next: unknown field "m"`,
		`{"n":1,"skipped":1}`:                  "unknown field",
		`{"n":1,"next":{}}`:                    `next: the key "n" is missing`,
		`{"n":1.0}`:                            "1.0 stands for n of type int",
		`{"n":-0}`:                             "n of type int",
		`{"n":"1"}`:                            "n of type int",
		`{"n":[1]}`:                            "a list stands for n",
		`{"n":1,"small":128}`:                  "small of type int8",
		`{"n":1,"word":1}`:                     "in a string",
		`{"n":1,"word":"01"}`:                  "in a string",
		`{"n":1,"yes":"true"}`:                 "yes of type bool",
		`{"n":1,"format":1}`:                   "format of type string",
		`{"n":1,"chances":["1"]}`:              "item 0",
		`{"n":1,"chances":[1e999]}`:            "item 0",
		`{"n":1,"chances":{}}`:                 "an object stands for chances of type list",
		`{"n":1,"daeIndex":[1]}`:               "needs 2",
		`{"n":1,"names":{"a":[],"a":[]}}`:      `"a" is repeated`,
		`{"n":1,"names":{"\ud800":[]}}`:        "lone surrogate",
		`{"n":1,"names":{"\udc41":[]}}`:        "lone surrogate",
		`{"n":1,"names":{"\udcc3\udca9":[]}}`:  "by its bytes",
		"{\"n\":1,\"names\":{\"caf\xe9\":[]}}": "not UTF-8",
		`{"n":1}{}`:                            "not JSON at byte 8",

		strings.Repeat(`{"next":`, 500) + "{}" + strings.Repeat("}", 500): "nested",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %.200v, want %s", text, err, want)
		}
	}
}

func TestWritingDropsNothing(t *testing.T) {
	cycle := &sample{}
	cycle.Next = cycle
	for want, value := range map[string]any{
		"nested":           cycle,
		"hidden":           struct{ hidden int }{1},
		"item 0: it is":    []*sample{nil},
		"map[int]int cann": map[int]int{},
		"interface {}":     []any{1},
	} {
		if _, err := (Rules{}).Marshal(value); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.200v, want %s", err, want)
		}
	}
}

func FuzzStringsSurvive(f *testing.F) {
	for _, text := range []string{
		"", "\xff", "\xed\xb2\x80", "\ufffd\xc3", "\xf0\x9f\x98", `\udc80`, "\x00\x7f\u2028",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		literal := appendString(nil, text)
		if got, err := unquote(literal[1 : len(literal)-1]); err != nil || got != text {
			t.Errorf("%q comes back as %q, %v", text, got, err)
		}
		var other string
		if err := json.Unmarshal(literal, &other); err != nil || utf8.ValidString(text) && other != text {
			t.Errorf("encoding/json reads %q as %q, %v", text, other, err)
		}
	})
}

// FuzzRead checks that encoding/json sees the same in whatever is accepted.
func FuzzRead(f *testing.F) {
	f.Add(sampleText)
	f.Fuzz(func(t *testing.T, text string) {
		value, err := read(text)
		if err != nil {
			return
		}
		var other struct {
			N   int
			Yes bool
		}
		err = json.Unmarshal([]byte(strings.TrimPrefix(text, "\ufeff")), &other)
		if err != nil || other.N != value.N || other.Yes != value.Yes {
			t.Errorf("encoding/json sees %v, %v", other, err)
		}
	})
}
