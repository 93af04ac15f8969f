package main

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/matrix"
)

func compile(folder string) (string, error) {
	flags, err := exec.Command("pkg-config", "--cflags", "--libs", "openblas", "givaro").Output()
	if err != nil {
		return "", fmt.Errorf("pkg-config finds no openblas or givaro: %w", err)
	}
	program := filepath.Join(folder, "rank")
	source := filepath.Join(folder, "driver", "rank.cpp")
	arguments := []string{"-O3", "-march=native", "-fopenmp", "-w", "-o", program, source}
	arguments = append(arguments, "-lflint", "-lntl", "-lgmp", "-lm4ri")
	if output, err := exec.Command("g++", append(arguments, strings.Fields(string(flags))...)...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("g++: %w\n%s", err, output)
	}
	return program, nil
}

// library is a peer, and the driver's names for its ways of working. The best way counts.
type library struct {
	name string
	ways []string
}

var libraries = []library{
	{"FFLAS-FFPACK", []string{"fflas", "fflas-tasks", "fflas-float", "fflas-float-tasks"}},
	{"NTL", []string{"ntl"}},
	{"FLINT", []string{"flint"}},
	{"M4RI", []string{"m4ri-pluq", "m4ri-ple", "m4ri-russians"}},
}

func (l library) time(program string, p uint64, n, rank int) (float64, error) {
	least := math.Inf(1)
	for _, way := range l.ways {
		threads := runtime.NumCPU()
		if strings.HasSuffix(way, "-tasks") {
			threads = 1
		}
		settings := []string{fmt.Sprint("OPENBLAS_NUM_THREADS=", threads)}
		if cpu.X86.HasAVX512F {
			settings = append(settings, "OPENBLAS_CORETYPE=SkylakeX")
		}
		seconds, err := timePeer(rank, settings, program, way, fmt.Sprint(p), fmt.Sprint(n))
		if err != nil {
			return 0, err
		}
		least = min(least, seconds)
	}
	return least, nil
}

// sharedMatrix returns the matrix that the driver makes too, from the top 63 bits of a
// SplitMix64 sequence. Over a small field, two random matrices often differ in rank.
func sharedMatrix(f *field.Prime, n int) *matrix.Dense[uint64] {
	entries := make([]uint64, n*n)
	for k := range entries {
		x := uint64(k+1) * 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		entries[k] = (x ^ x>>31) >> 1 % f.Modulus()
	}
	return matrix.NewDense(f, n, n, entries)
}

func compareDense(folder string) error {
	program, err := compile(folder)
	if err != nil {
		return err
	}
	fmt.Print("| modulus | n |")
	for _, peer := range libraries {
		fmt.Printf(" %s |", peer.name)
	}
	tiers := kernel.Tiers()
	fmt.Printf(" %s | fastest peer / %s |\n", strings.Join(tiers, " | "), tiers[len(tiers)-1])
	for _, n := range []int{2048, 4096} {
		for _, p := range []uint64{251, 65521, 1<<31 - 1, 1<<50 - 27, 1<<61 - 1} {
			if err := compareRank(program, p, n); err != nil {
				return err
			}
		}
	}
	for _, n := range []int{4096, 8192} {
		if err := compareRank(program, 2, n); err != nil {
			return err
		}
	}
	return nil
}

// compareRank prints one row of the table.
func compareRank(program string, p uint64, n int) error {
	f, err := field.NewPrime(p)
	if err != nil {
		return err
	}
	var ours, theirs []float64
	var rank int
	for _, tier := range kernel.Tiers() {
		restore := kernel.UseTier(tier)
		a := sharedMatrix(f, n)
		ours = append(ours, best(func() { rank = a.Rank() }))
		restore()
	}
	for _, peer := range libraries {
		seconds, err := peer.time(program, p, n, rank)
		if err != nil {
			return err
		}
		theirs = append(theirs, seconds)
	}
	fmt.Printf("| %d | %d |", p, n)
	for _, seconds := range slices.Concat(theirs, ours) {
		fmt.Printf(" %s |", cell(seconds))
	}
	fmt.Printf(" %s |\n", ratio(slices.Min(theirs), ours[len(ours)-1]))
	return nil
}
