package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/edmonds/edmonds/internal/testutil"
)

const skew3 = "../../examples/data/skew3.txt"

// TestMain lets a test start this binary as the command itself.
func TestMain(m *testing.M) {
	if os.Getenv("EDMONDS_TEST_AS_COMMAND") != "" {
		// Package testing keeps os.Stderr alive. In the command nothing else does.
		os.Stderr = os.NewFile(os.Stderr.Fd(), os.Stderr.Name())
		main()
	}
	m.Run()
}

type outcome struct {
	status         int
	stdout, stderr string
}

func edmonds(t *testing.T, stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	status := run(t.Context(), &console{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr}, args)
	return outcome{status, stdout.String(), stderr.String()}
}

// expect requires the status, and the words on the stream that goes with it.
func (o outcome) expect(t *testing.T, status int, words string) {
	t.Helper()
	text := o.stdout
	if status == exitNoAnswer {
		text = o.stderr
	}
	if o.status != status || !strings.Contains(text, words) || status == exitNoAnswer && o.stdout != "" {
		t.Errorf("got %+v, want status %d and %q", o, status, words)
	}
}

func fileWith(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// [[1, i], [i, -1]] has rank 1.
const complexFile = "%%MatrixMarket matrix array complex symmetric\n2 2\n1 0\n0 1\n-1 0\n"

func TestRank(t *testing.T) {
	const want = `nc-rank 3
  but:       the ordinary rank is 2, if the variables commute; for that, use -commute
  matrix:    3×3 over Q, 3 variables (a, b, c)
  at least:  2×2 matrices for the variables show it; the scalars tried gave rank 2
  at most:   the rank is full
`
	if got := edmonds(t, "", "rank", skew3); got != (outcome{exitYes, want, ""}) {
		t.Errorf("got %+v", got)
	}
	for _, c := range []struct{ stdin, args, want string }{
		{"x, y\n2x, 2y", "rank -", "dimension 2 into one of dimension 1"},
		{"2x", "rank - -field 2", "nc-rank 0"},
		{"2x", "rank --field=GF(3) -- -", "nc-rank 1"},
		{"1, <t>\n<t>, <t+1>", "rank -field 2^2 -", "nc-rank 1"},
		{"1, <t>\n<t>, -1", "rank -field Q(i) -", "nc-rank 1"},
		{"1 1\n1 1", "rank -entries generic -json -", `{"rank":2,"rows":2,"cols":2,"variables":4,"field":"Q","entries":"generic",`},
		{complexFile, "rank -", "nc-rank 1\n  matrix:    2×2 over Q(i)"},
		{complexFile, "rank -field 7 -entries generic -", "nc-rank 2"},
		{"[]", "rank -", "nc-rank 0"},
		{"", "help", "edmonds verify"},
		{"", "help rank", "-cert OUT"},
		{"", "verify -h", "-entries E"},
	} {
		edmonds(t, c.stdin, strings.Fields(c.args)...).expect(t, exitYes, c.want)
	}
	edmonds(t, "", "rank", fileWith(t, "c.mtx", complexFile)).expect(t, exitYes, "nc-rank 1")
	if got := edmonds(t, "My matrix\n1, 2", "rank", "-"); !strings.Contains(got.stderr, "skipped as a title") {
		t.Errorf("no note of the title: %+v", got)
	}
}

func TestBadInput(t *testing.T) {
	for _, c := range []struct{ stdin, args, want string }{
		{"", "", "Commands:"},
		{"", "rnak", "unknown command"},
		{"", "rank", "needs FILE"},
		{"", "verify -", "needs CERT"},
		{"", "verify - -", "both"},
		{"", "rank a b", `unexpected argument "b"`},
		{"", "rank -x -", "no flag -x"},
		{"", "rank - -field", "needs a value"},
		{"", "rank -field 6 -", "not a prime"},
		{"", "rank -field R -", "not a field"},
		{"", "rank -field 18446744073709551616 -", "too large"},
		{"", "rank -entries all -", "constant, generic, mixed and skew"},
		{"", "rank -json -cert - -", "both"},
		{"", "rank no-such-file", "no-such-file"},
		{"", "rank .", "directory"},
		{"1", "rank -cert no-such-folder/c.json -", "cannot write no-such-folder/c.json"},
		{"1, 2\n3, $", "rank -", "edmonds: standard input: line 2, column 4: "},
		{complexFile, "rank -field 7 -", "Q(i)"},
	} {
		edmonds(t, c.stdin, strings.Fields(c.args)...).expect(t, exitNoAnswer, c.want)
	}
	edmonds(t, "", "rank", fileWith(t, "bare.mtx", "2 2 1\n1 1 5\n")).expect(t, exitNoAnswer, "banner")
	path := fileWith(t, "a.txt", "1")
	edmonds(t, "", "rank", "-cert", path, path).expect(t, exitNoAnswer, "it is the input file")
}

func TestVerify(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.json")
	edmonds(t, "", "rank", skew3, "-cert", path).expect(t, exitYes, "nc-rank 3")
	edmonds(t, "", "verify", skew3, path).expect(t, exitYes, "verified: nc-rank 3")
	edmonds(t, "a,b,c\na,b,c\n0,0,c", "verify", "-", path).expect(t, exitNo, "refused")
	edmonds(t, "", "verify", "-field", "7", skew3, path).expect(t, exitNo, "GF(7)")

	printed := edmonds(t, "", "rank", "-cert", "-", skew3).stdout
	wide := testutil.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(printed))
	edmonds(t, wide, "verify", skew3, "-").expect(t, exitYes, "verified")
	edmonds(t, printed[:len(printed)/2], "verify", skew3, "-").expect(t, exitNoAnswer, "malformed")

	edmonds(t, complexFile, "rank", "-", "-cert", path).expect(t, exitYes, "nc-rank 1")
	edmonds(t, complexFile, "verify", "-", path).expect(t, exitYes, "verified: nc-rank 1")
}

// TestCases takes each case through rank and verify.
func TestCases(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.json")
	for _, row := range testutil.Table(t, testutil.Corpus(t, "cases", "ranks.tsv")) {
		if testing.Short() && row["file"] == "wedge4.txt" {
			continue
		}
		file := testutil.Corpus(t, "cases", row["file"])
		got := edmonds(t, "", "rank", "-json", "-field", row["field"], "-cert", path, file)
		var answer struct{ Rank int }
		if err := json.Unmarshal([]byte(got.stdout), &answer); err != nil || strconv.Itoa(answer.Rank) != row["ncrank"] {
			t.Errorf("%v: got %+v", row, got)
		}
		edmonds(t, "", "verify", "-field", row["field"], file, path).expect(t, exitYes, "nc-rank "+row["ncrank"]+"\n")
	}
}

func TestFailedWriteKeepsTheFile(t *testing.T) {
	path := fileWith(t, "c.json", "old")
	holds := func(want string) {
		t.Helper()
		if got := testutil.Must(os.ReadFile(path)); string(got) != want {
			t.Errorf("the file has %.20q, want %q", got, want)
		}
		if files := testutil.Must(os.ReadDir(filepath.Dir(path))); len(files) != 1 {
			t.Errorf("the folder has %v", files)
		}
	}
	full := errors.New("disk full")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, c := range []struct {
		fail func() error
		want error
	}{
		{func() error { return full }, full},
		{func() error { cancel(); return nil }, context.Canceled},
	} {
		err := writeFile(ctx, path, func(w io.Writer) error {
			_, err := w.Write(make([]byte, 1<<20))
			return errors.Join(err, c.fail())
		})
		if !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
		holds("old")
	}

	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(path, link); err != nil {
		t.Skip(err)
	}
	if err := writeFile(t.Context(), link, func(w io.Writer) error { return printJSON(w, 1) }); err != nil {
		t.Fatal(err)
	}
	holds("1\n")
	if mode := testutil.Must(os.Stat(path)).Mode(); runtime.GOOS != "windows" && mode != 0o600 {
		t.Errorf("the mode became %v", mode)
	}
}

func TestProgress(t *testing.T) {
	for _, c := range []struct {
		terminal bool
		work     time.Duration
		want     string
	}{
		{false, time.Minute, ""},
		{true, 900 * time.Millisecond, ""},
		{true, 1100 * time.Millisecond, "busy (1s)\r         \r"},
	} {
		synctest.Test(t, func(t *testing.T) {
			var screen strings.Builder
			p := startProgress(&console{stderr: &screen, terminal: c.terminal})
			p.show("busy")
			time.Sleep(c.work)
			p.stop()
			time.Sleep(time.Minute)
			if screen.String() != c.want {
				t.Errorf("%+v: got %q", c, &screen)
			}
		})
	}
}

func TestInterrupt(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent an interrupt")
	}
	path := fileWith(t, "c.json", "old")
	cmd := exec.Command(testutil.Must(os.Executable()), "rank", "-cert", path, "-")
	cmd.Env = append(os.Environ(), "EDMONDS_TEST_AS_COMMAND=1")
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdin := testutil.Must(cmd.StdinPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	// This is more than a pipe holds, so it returns once the command is reading.
	testutil.Must(stdin.Write(bytes.Repeat([]byte("1\n"), 1<<20)))
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	err := cmd.Wait()
	if cmd.ProcessState.String() != "signal: interrupt" || stderr.String() != "edmonds: interrupted\n" {
		t.Errorf("got %v and %q", err, &stderr)
	}
	if got := testutil.Must(os.ReadFile(path)); string(got) != "old" {
		t.Errorf("the file has %q", got)
	}
}
