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
	const limited = "ulimit -v 67108864 && " // Any cap starts the filter. The race detector needs a high one.
	if inShell(t, "sh", limited+`exec "$0" version`).Run() != nil {
		t.Skip("this binary cannot start under a cap of 64 GiB")
	}
	cmd := inShell(t, "sh", limited+`GOGC=1 exec "$0" rank -`)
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
