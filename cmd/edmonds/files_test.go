//go:build unix

package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
)

// inShell returns a script that runs in a new folder with the files a.txt and log,
// and in which "$0" is the command.
func inShell(t *testing.T, shell, script string) *exec.Cmd {
	if _, err := exec.LookPath(shell); err != nil {
		t.Skip(err)
	}
	script = "echo x >a.txt; echo old >log; " + script
	cmd := exec.CommandContext(t.Context(), shell, "-c", script, testutil.Must(os.Executable()))
	cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), "EDMONDS_TEST_AS_COMMAND=1")
	return cmd
}

func TestOutputsLoseNothing(t *testing.T) {
	certificate, answer := edmonds(t, "x", "rank", "-cert", "-", "-").stdout, edmonds(t, "x", "rank", "-").stdout
	const rank = `"$0" rank a.txt -cert `
	for script, want := range map[string]string{
		rank + "/dev/stdout >>log":                        "old\n" + certificate + answer,
		rank + "/dev/stdout >log":                         certificate + answer,
		rank + "/dev/stderr 2>>log":                       "old\n" + certificate,
		rank + "/dev/fd/7 7>>log":                         "old\n" + certificate,
		rank + "log >>log":                                "old\n" + certificate + answer,
		rank + "log":                                      certificate,
		rank + "/dev/stdout | cat >>log":                  "old\n" + certificate + answer,
		"{ echo a; " + rank + "/dev/fd/1; echo b; } >log": "a\n" + certificate + answer + "b\n",
		"ln -s /dev/stdout link; " + rank + "link >>log":  "old\n" + certificate + answer,
		"mkfifo p; cat p >>log & " + rank + "p; wait":     "old\n" + certificate,
		"rm log; ln -s log b; ln -s b c; " + rank + "c":   certificate,
		"mkdir -p d/e; ln -s d/e f; ln -s ../log d/link; " + rank + "f/../link; test -L d/link": certificate,
	} {
		cmd := inShell(t, "sh", script)
		output, err := cmd.CombinedOutput()
		if got, _ := os.ReadFile(filepath.Join(cmd.Dir, "log")); err != nil || string(got) != want {
			t.Errorf("%s: %v, %s; the log has %q", script, err, output, got)
		}
	}
}

// The input is faulty, so another error would show that the work had begun.
func TestUnwritableOutputIsReportedFirst(t *testing.T) {
	const blocks = `echo '$' >a.txt; "$0" blocks a.txt `
	for script, want := range map[string]string{
		blocks + "-cert /dev/fd/99":                   "not open for writing",
		blocks + "-cert /dev/fd/7 7<log":              "not open for writing",
		blocks + "-svg /dev/fd/7 7>>a.txt":            "it is the input file",
		blocks + "-svg .":                             "is a directory",
		blocks + "-svg log/x":                         "not a directory",
		blocks + "-svg log -cert ./log":               "cannot both write",
		"ln -s none/x link; " + blocks + "-cert link": "cannot write link",
		"ln -s loop loop; " + blocks + "-cert loop":   "too many levels",
		"ln -s a.txt link; " + blocks + "-cert link":  "it is the input file",
	} {
		cmd := inShell(t, "sh", script)
		output, _ := cmd.CombinedOutput()
		log := string(testutil.Must(os.ReadFile(filepath.Join(cmd.Dir, "log"))))
		if cmd.ProcessState.ExitCode() != exitNoAnswer || !strings.Contains(string(output), want) || log != "old\n" {
			t.Errorf("%s: got %q, and the log has %q", script, output, log)
		}
	}
}

func TestFailedOutputStillTellsTheAnswer(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	edmonds(t, "x", "rank", "-cert", "/dev/full", "-").expect(t, exitNoAnswer, "(the answer was nc-rank 1)")
}

func TestFailedRenameKeepsTheOutput(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	err := writeFile(t.Context(), path, func(w io.Writer) error {
		testutil.Must(io.WriteString(w, "work"))
		return os.MkdirAll(filepath.Join(path, "in the way"), 0o700)
	})
	_, kept, _ := strings.Cut(err.Error(), "kept as ")
	if got, _ := os.ReadFile(kept); string(got) != "work" {
		t.Errorf("got %v, and %q", err, got)
	}
}

// A terminal sends Ctrl-C to the shell and the command alike. Bash goes on unless the command dies of it.
func TestInterruptStopsALoop(t *testing.T) {
	cmd := inShell(t, "bash", `for i in 1 2; do "$0" rank -cert log -; echo went on; exit; done`)
	var output bytes.Buffer
	cmd.Stdout, cmd.SysProcAttr = &output, &syscall.SysProcAttr{Setpgid: true}
	stdin := testutil.Must(cmd.StdinPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	// This is more than a pipe holds, so it returns once the command is reading.
	testutil.Must(stdin.Write(bytes.Repeat([]byte("1\n"), 1<<17)))
	if err := syscall.Kill(-cmd.Process.Pid, syscall.SIGINT); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); err == nil || output.Len() > 0 {
		t.Errorf("got %v and %q", err, &output)
	}
	if files := testutil.Must(os.ReadDir(cmd.Dir)); len(files) != 2 {
		t.Errorf("the folder has %v", files)
	}
}
