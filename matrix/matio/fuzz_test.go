package matio_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

// checkError requires that an error be of a documented kind, and that its
// place exist.
func checkError(t *testing.T, text string, err error) {
	kinds := []error{matio.ErrSyntax, matio.ErrAmbiguous, matio.ErrNonlinear, matio.ErrEntries, matrix.ErrShape, matrix.ErrField, matrix.ErrTooLarge}
	if !slices.ContainsFunc(kinds, func(kind error) bool { return errors.Is(err, kind) }) {
		t.Fatalf("error of no documented kind: %v", err)
	}
	var at *matio.ParseError
	if errors.As(err, &at) && (min(at.Line, at.Column) < 1 || max(at.Line, at.Column) > len(text)+1) {
		t.Fatalf("error at an impossible place: %v", err)
	}
}

func FuzzText(f *testing.F) {
	for _, list := range texts {
		for _, text := range list {
			f.Add(text)
		}
	}
	for _, c := range badTexts {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		a, err := matio.Parse(text, gaussians)
		if err != nil {
			checkError(t, text, err)
			return
		}
		var out bytes.Buffer
		if err = matio.WriteText(&out, a); err == nil {
			err = readsBack(a, out.Bytes(), matio.Constant)
		} else if errors.Is(err, matrix.ErrTooLarge) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzMarket(f *testing.F) {
	for text := range markets {
		f.Add(text, uint8(len(text)))
	}
	for i, c := range badMarkets {
		f.Add(c.text, uint8(i))
	}
	f.Add(realGeneral+"%edmonds:entries generic\n%edmonds:variable 1 1 \"a\"\n%edmonds:variable 0 0 \"b\"\n1 1 1\n1 1 1\n", uint8(1))
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		entries := matio.Entries(choice % 4)
		a, err := matio.Read(strings.NewReader(text), gaussians, &matio.Options{Entries: entries})
		if err != nil {
			checkError(t, text, err)
			return
		}
		var out bytes.Buffer
		if matio.WriteMarket(&out, a, &matio.MarketOptions{Entries: entries, Triangle: choice&4 != 0}) == nil {
			if err := readsBack(a, out.Bytes(), entries); err != nil {
				t.Fatal(err)
			}
		}
	})
}
