// Package codectest holds the tests that every stored result must pass.
package codectest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edmonds/edmonds/internal/fault"
)

// Case is one result, with the functions that store and check it.
type Case[T any] struct {
	// Path names the pinned file, under testdata. It is never regenerated.
	Path string
	// Compute makes the result afresh.
	Compute func() (*T, error)
	Save    func(io.Writer, *T) error
	Load    func(io.Reader) (*T, error)
	// Verify checks a result against the input of Compute.
	Verify func(*T) error
	// Answer returns what a verified result proves. No file may verify with another.
	Answer func(*T) any
}

// A Checker is a [Case] of any type.
type Checker interface{ untyped() checks }

// checks is a Case on interface values, so that the tests are compiled once.
type checks struct {
	path       string
	none, zero any // a nil result, and a zero one
	compute    func() (any, error)
	save       func(io.Writer, any) error
	load       func(io.Reader) (any, error)
	verify     func(any) error
	answer     func(any) any
}

//go:noinline
func (c Case[T]) untyped() checks {
	return checks{
		path: c.Path, none: (*T)(nil), zero: new(T),
		compute: func() (any, error) { return c.Compute() },
		save:    func(w io.Writer, result any) error { return c.Save(w, result.(*T)) },
		load:    func(r io.Reader) (any, error) { return c.Load(r) },
		verify:  func(result any) error { return c.Verify(result.(*T)) },
		answer:  func(result any) any { return c.Answer(result.(*T)) },
	}
}

var sameNumbers = cmp.Options{
	cmp.Comparer(func(a, b *big.Int) bool { return a == b || a != nil && b != nil && a.Cmp(b) == 0 }),
	cmp.Comparer(func(a, b *big.Rat) bool { return a == b || a != nil && b != nil && a.Cmp(b) == 0 }),
}

// Run checks for each case that a fresh result survives Save and Load whole, that
// the pinned file verifies with the same answer, and that damaged copies of it
// do not load. If EDMONDS_PIN is set, it writes the pinned files that do not exist.
func Run(t *testing.T, cases ...Checker) {
	for _, c := range cases {
		c.untyped().run(t)
	}
}

// Fuzz checks, starting from the pinned files, that no file makes Load or Verify
// panic or prove another answer, and that what verifies can be saved and loaded again.
func Fuzz(f *testing.F, cases ...Checker) {
	for _, c := range cases {
		c.untyped().seed(f)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		for _, c := range cases {
			c.untyped().try(t, file)
		}
	})
}

func (c checks) run(t *testing.T) {
	t.Run(c.path, func(t *testing.T) {
		fresh, err := c.compute()
		if err != nil {
			t.Fatal(err)
		}
		saved := c.roundTrip(t, fresh)
		if _, err := os.Stat(c.path); err != nil && os.Getenv("EDMONDS_PIN") != "" {
			if err := os.WriteFile(c.path, saved, 0o644); err != nil {
				t.Fatal(err)
			}
		}
		file, pinned := c.pinned(t)
		if err := c.verify(pinned); err != nil {
			t.Errorf("the pinned file: %v", err)
		}
		if diff := cmp.Diff(c.answer(fresh), c.answer(pinned), sameNumbers); diff != "" {
			t.Errorf("the pinned file has another answer: %s", diff)
		}
		c.refuseDamage(t, file)
		if err := c.save(io.Discard, c.none); !errors.Is(err, fault.ErrCertificate) {
			t.Errorf("saving nil: %v", err)
		}
	})
}

func (c checks) roundTrip(t *testing.T, result any) []byte {
	var file bytes.Buffer
	if err := c.save(&file, result); err != nil {
		t.Fatal(err)
	}
	loaded, err := c.load(bytes.NewReader(file.Bytes()))
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(result, loaded, sameNumbers, sameFloats); diff != "" {
		t.Errorf("Save and Load change the result: %s", diff)
	}
	return file.Bytes()
}

var sameFloats = cmp.Comparer(func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) })

func (c checks) pinned(t testing.TB) ([]byte, any) {
	file, err := os.ReadFile(c.path)
	if err != nil {
		t.Fatal(err)
	}
	result, err := c.load(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return file, result
}

// scalar matches a key with a number or a truth value.
var scalar = regexp.MustCompile(`"([a-z][A-Za-z]*)":(-?[0-9]+|true|false)[,}]`)

// refuseDamage repeats each such key, puts it in upper case, and makes it null.
func (c checks) refuseDamage(t *testing.T, file []byte) {
	for _, at := range scalar.FindAllSubmatchIndex(file, 40) {
		key, value := file[at[2]:at[3]], file[at[4]:at[5]]
		for _, pair := range []string{
			fmt.Sprintf(`"%s":%s,"%[1]s":%[2]s`, key, value),
			fmt.Sprintf(`"%s":%s`, bytes.ToUpper(key), value),
			fmt.Sprintf(`"%s":null`, key),
		} {
			damaged := slices.Concat(file[:at[0]], []byte(pair), file[at[5]:])
			if _, err := c.load(bytes.NewReader(damaged)); !errors.Is(err, fault.ErrFormat) {
				t.Errorf("%s at byte %d: %v", pair, at[0], err)
			}
		}
	}
}

func (c checks) seed(f *testing.F) {
	file, _ := c.pinned(f)
	f.Add(file)
}

func (c checks) try(t *testing.T, file []byte) {
	result, err := c.load(bytes.NewReader(file))
	if err != nil || c.verify(result) != nil {
		return
	}
	c.roundTrip(t, result)
	_, pinned := c.pinned(t)
	if diff := cmp.Diff(c.answer(pinned), c.answer(result), sameNumbers); diff != "" {
		t.Errorf("another answer than that of %s verifies: %s", c.path, diff)
	}
}

// Print checks the String of the pinned result of each case, and of a nil and a
// zero result. want has the text for the name of each file, without its extension.
func Print(t *testing.T, cases []Checker, want map[string]string) {
	for _, c := range cases {
		c.untyped().print(t, want)
	}
}

func (c checks) print(t *testing.T, want map[string]string) {
	_, pinned := c.pinned(t)
	text := func(result any) string { return result.(fmt.Stringer).String() }
	if name := strings.TrimSuffix(filepath.Base(c.path), ".json"); text(pinned) != want[name] {
		t.Errorf("%s prints as %q, want %q", name, text(pinned), want[name])
	}
	if text(c.none) != "<nil>" || text(c.zero) == "" {
		t.Errorf("a nil result prints as %q, and a zero one as %q", text(c.none), text(c.zero))
	}
}
