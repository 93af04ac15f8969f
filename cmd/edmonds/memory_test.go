package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
)

// emptyMatrix is a short file that claims n rows and columns.
func emptyMatrix(n int) string {
	return fmt.Sprintf("%%%%MatrixMarket matrix coordinate real general\n%d %[1]d 1\n1 1 2.5\n", n)
}

func TestMemoryFlag(t *testing.T) {
	var diagonal strings.Builder
	for i := range 50_000 {
		fmt.Fprintln(&diagonal, i+1, i+1, 1)
	}
	path := fileWith(t, "a.sms", "50000 50000 M\n"+diagonal.String()+"0 0 0\n")
	certificate := fileWith(t, "c.json", edmonds(t, "", "rank", "-cert", "-", path).stdout)
	for _, args := range [][]string{{"rank", path}, {"blocks", path}, {"verify", path, certificate}} {
		edmonds(t, "", append(args, "-memory", "0.001")...).expect(t, exitNoAnswer, "the memory limit is 1")
		edmonds(t, "", append(args, "-memory=0.5")...).expect(t, exitYes, "nc-rank 50000")
	}
	for _, value := range []string{"0", "-1", "2GiB", "NaN", "Inf", "1e30", ""} {
		edmonds(t, "", "rank", "-memory", value, path).expect(t, exitNoAnswer, "-memory: it must be a number of gibibytes")
	}
}

func TestDefaultMemoryFollowsTheRuntime(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1 << 30))
	edmonds(t, emptyMatrix(10_000_000), "blocks", "-").expect(t, exitNoAnswer, "the memory limit is 512 MiB")
	edmonds(t, emptyMatrix(10_000_000), "blocks", "-memory", "1", "-").expect(t, exitNoAnswer, "the memory limit is 1 GiB")
}

func TestLimitedAddressSpace(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the limit is read only on Linux")
	}
	limited := func(args ...string) string {
		cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-c", `ulimit -v 2097152 && exec "$@"`, "sh", os.Args[0]}, args...)...)
		cmd.Env = append(os.Environ(), "EDMONDS_TEST_AS_COMMAND=1")
		output, _ := cmd.CombinedOutput()
		return string(output)
	}
	if !strings.Contains(limited("help"), "Commands:") {
		t.Skip("this binary cannot start in 2 GiB, as under the race detector")
	}
	if got := limited("blocks", fileWith(t, "a.mtx", emptyMatrix(10_000_000))); !strings.Contains(got, "too large") {
		t.Errorf("got %.300s", got)
	}
}

func TestCertificateClaimsAHugeShape(t *testing.T) {
	inflate := strings.NewReplacer(`"rows":`, `"rows":3000000`, `"cols":`, `"cols":3000000`)
	for matrix, want := range map[string]outcome{
		"x":   {status: exitNo, stdout: "it is for a 30000001×30000001 matrix, and this one is 1×1"},
		"x*y": {status: exitNoAnswer, stderr: "the memory limit is 1024 MiB"},
	} {
		certificate := fileWith(t, "c.json", inflate.Replace(edmonds(t, matrix, "rank", "-cert", "-", "-").stdout))
		edmonds(t, matrix, "verify", "-memory", "1", "-", certificate).expect(t, want.status, want.stdout+want.stderr)
	}
}

func TestReadingStopsWhenTheHeapIsFull(t *testing.T) {
	runtime.GC()
	for limit, want := range map[int64]int{1: exitNoAnswer, 1 << 40: exitYes} {
		var stdout, stderr strings.Builder
		c := &console{stdin: strings.NewReader(emptyMatrix(3)), stdout: &stdout, stderr: &stderr, readingHeap: limit}
		status := run(t.Context(), c, []string{"rank", "-"})
		if status != want || strings.Contains(stderr.String(), "too large: reading it") != (want == exitNoAnswer) {
			t.Errorf("limit %d: status %d and %q", limit, status, stderr.String())
		}
	}
}

// Each input is far smaller than the heap allowed, but what it stands for is not.
func TestReadingLooksAhead(t *testing.T) {
	runtime.GC()
	x := fileWith(t, "x.txt", "x")
	for stdin, args := range map[string][]string{
		strings.Repeat(strings.Repeat("1/10,", 999)+"1\n", 300):                                 {"rank", "-"},
		"%%MatrixMarket matrix array real general\n5000 5000\n" + strings.Repeat("1\n", 40_000): {"rank", "-"},
		strings.Repeat("{},", 300_000):                                                          {"verify", x, "-"},
	} {
		var stdout, stderr strings.Builder
		c := &console{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr, readingHeap: 16 << 20}
		if status := run(t.Context(), c, args); status != exitNoAnswer || !strings.Contains(stderr.String(), "takes over 32 MiB") {
			t.Errorf("%.20q: status %d and %q", stdin, status, stderr.String())
		}
	}
}

func TestRelayCrash(t *testing.T) {
	const stacks = "\ngoroutine 1 [running]:\nmain.main()"
	const plain = "edmonds: too large: the work takes more memory than ulimit -v allows\n"
	for report, want := range map[string]string{
		"runtime: out of memory: cannot allocate 4194304-byte block (817364992 in use)\nfatal error: out of memory\n": plain,
		"fatal error: runtime: cannot allocate memory\n":                                                              plain,
		"panic: a bug\n": "panic: a bug\n" + stacks,
	} {
		var got strings.Builder
		if relayCrash(&got, strings.NewReader(report+stacks)); got.String() != want {
			t.Errorf("%q: got %q", report, got.String())
		}
	}
}
