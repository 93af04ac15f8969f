package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/planted"
)

func compile(folder string) (string, error) {
	flags, err := exec.Command("pkg-config", "--cflags", "--libs", "openblas", "givaro").Output()
	if err != nil {
		return "", fmt.Errorf("pkg-config finds no openblas or givaro: %w", err)
	}
	program := filepath.Join(folder, "rank")
	arguments := []string{"-O3", "-march=native", "-fopenmp", "-w", "-o", program, filepath.Join(folder, "driver", "rank.cpp"), "-lflint", "-lntl", "-lgmp"}
	if output, err := exec.Command("g++", append(arguments, strings.Fields(string(flags))...)...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("g++: %w\n%s", err, output)
	}
	return program, nil
}

// timeLibraries returns the times of FFLAS-FFPACK, in the better of its two
// ways of using all cores, of NTL and of FLINT.
func timeLibraries(program string, p uint64, n, rank int) ([]float64, error) {
	var times []float64
	for _, peer := range []string{"fflas-tasks", "fflas", "ntl", "flint"} {
		threads := runtime.NumCPU()
		if peer == "fflas-tasks" {
			threads = 1
		}
		settings := []string{fmt.Sprint("OPENBLAS_NUM_THREADS=", threads)}
		if cpu.X86.HasAVX512F {
			settings = append(settings, "OPENBLAS_CORETYPE=SkylakeX")
		}
		seconds, err := timePeer(rank, settings, program, peer, fmt.Sprint(p), fmt.Sprint(n))
		if err != nil {
			return nil, err
		}
		times = append(times, seconds)
	}
	return append([]float64{min(times[0], times[1])}, times[2:]...), nil
}

func compareDense(folder string) error {
	program, err := compile(folder)
	if err != nil {
		return err
	}
	tiers := kernel.Tiers()
	fmt.Printf("| modulus | n | FFLAS-FFPACK | NTL | FLINT | %s | fastest peer / %s |\n", strings.Join(tiers, " | "), tiers[len(tiers)-1])
	for _, n := range []int{2048, 4096} {
		for _, p := range []uint64{65521, 1<<31 - 1, 1<<50 - 27, 1<<61 - 1} {
			f, err := field.NewPrime(p)
			if err != nil {
				return err
			}
			var ours []float64
			var rank int
			for _, tier := range tiers {
				restore := kernel.UseTier(tier)
				a := planted.New(f, 1).Dense(n, n)
				ours = append(ours, best(func() { rank = a.Rank() }))
				restore()
			}
			theirs, err := timeLibraries(program, p, n, rank)
			if err != nil {
				return err
			}
			fmt.Printf("| %d | %d |", p, n)
			for _, seconds := range slices.Concat(theirs, ours) {
				fmt.Printf(" %s |", cell(seconds))
			}
			fmt.Printf(" %.1f× |\n", slices.Min(theirs)/ours[len(ours)-1])
		}
	}
	return nil
}
