// Command _peers times this library and its peers in one run, and prints the
// ratios. It needs Debian's g++, pkg-config, fflas-ffpack, libopenblas-dev,
// libflint-dev, libntl-dev, libm4ri-dev, liblemon-dev, python3-scipy and
// python3-sympy. Flags give the paths of peers that Debian lacks.
//
//	go run ./_peers [table …]
//
// Each figure is the best of several runs. The underscore keeps the command out
// of ./... and out of importers' builds.
package main

import (
	"context"
	"embed"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"math"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"time"
)

//go:embed driver
var drivers embed.FS

var (
	runs     = flag.Int("runs", 3, "runs of each side; the best counts")
	patience = flag.Duration("patience", time.Minute, "how long one run of a peer may take")
	python   = flag.String("python", "/usr/bin/python3", "the Python that has SciPy")
)

// comparisons holds each table by name. It is given a folder with the drivers.
var comparisons = map[string]func(folder string) error{
	"assignment": compareAssignment,
	"matching":   compareMatching,
	"dense":      compareDense,
	"graphs":     compareGraphs,
	"rational":   compareRational,
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(names []string) error {
	folder, err := os.MkdirTemp("", "peers")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if err := os.CopyFS(folder, drivers); err != nil {
		return err
	}
	all := slices.Sorted(maps.Keys(comparisons))
	if len(names) == 0 {
		names = all
	}
	for _, name := range names {
		compare, known := comparisons[name]
		if !known {
			return fmt.Errorf("%q is not one of %s", name, strings.Join(all, ", "))
		}
		if err := compare(folder); err != nil {
			return err
		}
	}
	return nil
}

// best returns the least time of several runs, in seconds.
func best(run func()) float64 {
	least := math.Inf(1)
	for range *runs {
		runtime.GC()
		start := time.Now()
		run()
		least = min(least, time.Since(start).Seconds())
	}
	return least
}

// timePeer returns the least time that a driver reports, and +Inf if it
// declines or runs out of patience. A rank other than ours is an error.
func timePeer(rank int, settings []string, program string, arguments ...string) (float64, error) {
	least := math.Inf(1)
	for range *runs {
		ctx, cancel := context.WithTimeout(context.Background(), *patience)
		command := exec.CommandContext(ctx, program, arguments...)
		command.Stderr = os.Stderr
		command.Env = append(slices.DeleteFunc(os.Environ(), func(s string) bool { return strings.HasPrefix(s, "OPENBLAS_") }), settings...)
		output, err := command.Output()
		late := errors.Is(ctx.Err(), context.DeadlineExceeded)
		cancel()
		if late || err == nil && len(output) == 0 {
			break
		}
		var seconds float64
		var theirs int
		if err == nil {
			_, err = fmt.Sscan(string(output), &seconds, &theirs)
		}
		if err != nil {
			return 0, fmt.Errorf("%v: %w", arguments, err)
		}
		if theirs != rank {
			return 0, fmt.Errorf("%v: rank %d, and ours is %d", arguments, theirs, rank)
		}
		if least = min(least, seconds); seconds > 10 {
			break
		}
	}
	return least, nil
}

// cell formats a time for a table.
func cell(seconds float64) string {
	if math.IsInf(seconds, 1) {
		return "–"
	}
	return fmt.Sprintf("%.3f", seconds)
}

// ratio formats how many times as long a peer took.
func ratio(theirs, ours float64) string {
	if math.IsInf(theirs, 1) {
		return "–"
	}
	return fmt.Sprintf("%.1f×", theirs/ours)
}
