package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"syscall"
	"time"
)

// usage is what one run of a program took, and the last rank that it printed.
type usage struct {
	seconds, megabytes float64 // +Inf seconds if it was not run to its end
	rank               int
}

// measure returns the best of several runs. An empty program is not run.
func measure(command ...string) (usage, error) {
	least := usage{seconds: math.Inf(1)}
	for run := 0; run < *runs && command[0] != ""; run++ {
		u, err := measureOnce(command...)
		if err != nil {
			return u, err
		}
		if u.seconds < least.seconds {
			least = u
		}
		if u.seconds > 10 {
			break
		}
	}
	return least, nil
}

// meterVariable makes this program a meter for the one in its arguments, and holds
// the patience. Linux counts a parent's memory in its child's peak, so the parent
// must be a fresh process.
const meterVariable = "EDMONDS_PEERS_METER"

func measureOnce(command ...string) (u usage, err error) {
	self, err := os.Executable()
	if err != nil {
		return u, err
	}
	meter := exec.Command(self, command...)
	meter.Env, meter.Stderr = append(os.Environ(), meterVariable+"="+patience.String()), os.Stderr
	output, err := meter.Output()
	if err == nil {
		_, err = fmt.Sscan(string(output), &u.seconds, &u.megabytes, &u.rank)
	}
	if err != nil {
		return u, fmt.Errorf("%v: %w", command, err)
	}
	return u, nil
}

func init() {
	if limit, err := time.ParseDuration(os.Getenv(meterVariable)); err == nil {
		u, err := meter(limit, os.Args[1:])
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(u.seconds, u.megabytes, u.rank)
		os.Exit(0)
	}
}

func meter(limit time.Duration, command []string) (usage, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	program, start := exec.CommandContext(ctx, command[0], command[1:]...), time.Now()
	output, err := program.CombinedOutput()
	u := usage{seconds: time.Since(start).Seconds(), rank: -1}
	if ctx.Err() != nil {
		return usage{seconds: math.Inf(1)}, nil
	}
	if err != nil {
		return u, fmt.Errorf("%w: %s", err, output[max(0, len(output)-400):])
	}
	u.megabytes = float64(program.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	if found := regexp.MustCompile(`\brank(?:":|:| =) *(\d+)`).FindAllSubmatch(output, -1); found != nil {
		u.rank, err = strconv.Atoi(string(found[len(found)-1][1]))
	}
	return u, err
}
