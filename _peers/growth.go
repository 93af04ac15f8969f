package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"regexp"
	"runtime/debug"
	"strconv"
	"time"
)

// A job is a kind of problem, at a usual size and with ten times as much input.
type job struct {
	name  string
	sizes [2]int
	// prepare builds the input, and returns the work to be timed.
	prepare func(n int) func(ctx context.Context) error
}

// jobVariable makes this program run one job at one size, so that the peak memory is that job's.
const jobVariable = "EDMONDS_PEERS_JOB"

// compareGrowth has no peer. It shows how our own time and memory grow.
func compareGrowth(string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	fmt.Println("| job | n | seconds | MB | larger n | seconds | MB |")
	for number, j := range jobs {
		fmt.Printf("| %s |", j.name)
		for _, n := range j.sizes {
			ctx, cancel := context.WithTimeout(context.Background(), *patience)
			child := exec.CommandContext(ctx, self)
			child.Env, child.Stderr = append(os.Environ(), fmt.Sprintf("%s=%d %d", jobVariable, number, n)), os.Stderr
			output, err := child.Output()
			u := usage{seconds: math.Inf(1)}
			if ctx.Err() != nil {
				err = nil
			} else if err == nil {
				_, err = fmt.Sscan(string(output), &u.seconds, &u.megabytes)
			}
			if cancel(); err != nil {
				return fmt.Errorf("%s, n = %d: %w", j.name, n, err)
			}
			fmt.Printf(" %d | %s | %.0f |", n, cell(u.seconds), u.megabytes)
		}
		fmt.Println()
	}
	return nil
}

func init() {
	comparisons["growth"] = compareGrowth
	var number, n int
	if _, err := fmt.Sscan(os.Getenv(jobVariable), &number, &n); err != nil {
		return
	}
	work := jobs[number].prepare(n)
	// Writing 5 resets the peak, so that it counts the input but not the making of it.
	debug.FreeOSMemory()
	if err := os.WriteFile("/proc/self/clear_refs", []byte("5"), 0); err != nil {
		log.Fatal(err)
	}
	start := time.Now()
	if err := work(context.Background()); err != nil {
		log.Fatal(err)
	}
	seconds := time.Since(start).Seconds()
	status := must(os.ReadFile("/proc/self/status"))
	kilobytes := must(strconv.Atoi(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1])))
	fmt.Println(seconds, kilobytes/1024)
	os.Exit(0)
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
