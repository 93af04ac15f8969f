// Package testutil holds what the tests of several packages share.
package testutil

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

// configureRapid sets rapid's flags, which are its only settings. Seed 0 is
// rapid's request for a random seed, so it marks a seed that nobody gave.
var configureRapid = sync.OnceValue(func() error {
	settings := map[string]string{"rapid.nofailfile": "true"}
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		settings["rapid.seed"] = "1967"
	}
	// Under -short, rapid itself takes a fifth of its 100 cases.
	if checks := flag.Lookup("rapid.checks"); !thorough && !testing.Short() && checks.Value.String() == "100" {
		settings["rapid.checks"] = "30"
	}
	flag.Visit(func(given *flag.Flag) { delete(settings, given.Name) })
	for name, value := range settings {
		if err := flag.Set(name, value); err != nil {
			return err
		}
	}
	return nil
})

// Check tests a property with rapid. The seed is fixed unless -rapid.seed
// gives one, and a failure writes no file. It takes 30 cases, or 100 under the
// build tag thorough, unless -rapid.checks gives another number.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if err := configureRapid(); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, property)
}

// Slow skips a long test unless the build tag thorough is set and -short is not.
func Slow(t *testing.T) {
	t.Helper()
	if !thorough || testing.Short() {
		t.Skip("slow: runs with -tags thorough, without -short")
	}
}

// Corpus returns a path under the directory that EDMONDS_CORPUS names. It
// skips the test if the variable is not set.
func Corpus(t testing.TB, parts ...string) string {
	t.Helper()
	root := os.Getenv("EDMONDS_CORPUS")
	if root == "" {
		t.Skip("EDMONDS_CORPUS is not set")
	}
	return filepath.Join(append([]string{root}, parts...)...)
}

// Table reads a tab-separated file whose first line names the columns, and
// returns a map from column name to cell for each row. It skips blank lines.
// Cells missing from the end of a row are empty.
func Table(t testing.TB, path string) []map[string]string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var header []string
	var rows []map[string]string
	for number, line := range strings.Split(string(data), "\n") {
		if strings.TrimSpace(line) == "" {
			continue
		}
		cells := strings.Split(strings.TrimSuffix(line, "\r"), "\t")
		if header == nil {
			header = cells
			continue
		}
		if len(cells) > len(header) {
			t.Fatalf("%s:%d: %d cells under %d column names", path, number+1, len(cells), len(header))
		}
		row := make(map[string]string, len(header))
		for i, cell := range cells {
			row[header[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// Must returns v, and panics if err is not nil.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
