package main

import (
	"math"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"syscall"
)

// filterVariable marks the process that filterCrashes starts.
const filterVariable = "EDMONDS_CRASH_FILTER"

// filterCrashes covers what the estimates of memory miss. A Go program cannot
// recover from running out of address space: the runtime prints its stacks and
// exits with status 2. So under such a limit, what the runtime prints passes
// through relayCrash in a second process. It returns the true standard error,
// and a function to call before exiting.
func filterCrashes() (stderr *os.File, finish func()) {
	if os.Getenv(filterVariable) != "" {
		signal.Ignore(os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
		relayCrash(os.Stderr, os.Stdin)
		os.Exit(exitNoAnswer)
	}
	nothing := func() {}
	if freeAddressSpace() == math.MaxInt64 {
		return os.Stderr, nothing
	}
	saved, err := syscall.Dup(syscall.Stderr)
	if err != nil {
		return os.Stderr, nothing
	}
	syscall.CloseOnExec(saved)
	stderr = os.NewFile(uintptr(saved), os.Stderr.Name())
	r, w, err := os.Pipe()
	if err != nil {
		return stderr, nothing
	}
	defer r.Close()
	defer w.Close()
	filter := exec.Command("/proc/self/exe")
	filter.Env, filter.Stdin, filter.Stderr = append(os.Environ(), filterVariable+"=1"), r, stderr
	if filter.Start() != nil || syscall.Dup3(int(w.Fd()), syscall.Stderr, 0) != nil {
		return stderr, nothing
	}
	// The caller replaces os.Stderr. If the old file were collected, it would close the pipe.
	relayed := os.Stderr
	return stderr, func() {
		if syscall.Dup3(saved, syscall.Stderr, 0) == nil { // that closes the pipe
			_ = filter.Wait() // the answer does not depend on it
		}
		runtime.KeepAlive(relayed)
	}
}
