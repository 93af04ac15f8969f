package main

import (
	"io"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
)

// The runtime reports a crash on descriptor 2, so that must outlive the collections of garbage.
func TestCrashFilterSurvivesCollections(t *testing.T) {
	if inShell(t, "sh", `ulimit -v 2097152 && exec "$0" version`).Run() != nil {
		t.Skip("this binary cannot start in 2 GiB, as under the race detector")
	}
	cmd := inShell(t, "sh", `ulimit -v 2097152 && GOGC=1 exec "$0" rank -`)
	stdin := testutil.Must(cmd.StdinPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() { _, _ = cmd.Process.Kill(), cmd.Wait() }()
	testutil.Must(io.WriteString(stdin, "9 9 M\n"+strings.Repeat("1 1 1\n", 1<<19)))
	target, err := os.Readlink("/proc/" + strconv.Itoa(cmd.Process.Pid) + "/fd/2")
	if !strings.HasPrefix(target, "pipe:") {
		t.Errorf("descriptor 2 is %q, %v", target, err)
	}
}
