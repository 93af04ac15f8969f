package main

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
)

var flintPrefix = flag.String("flint", "", "the prefix of a second FLINT, installed beside the system's")

// compareRational times exact work over Q beside FLINT, on the same matrices.
func compareRational(folder string) error {
	builds := [][]string{nil}
	if *flintPrefix != "" {
		library := filepath.Join(*flintPrefix, "lib")
		headers := filepath.Join(*flintPrefix, "include")
		builds = append(builds, []string{"-I" + headers, "-L" + library, "-Wl,-rpath," + library})
	}
	var programs []string
	for k, flags := range builds {
		program, source := filepath.Join(folder, fmt.Sprint("rational", k)), filepath.Join(folder, "driver", "rational.cpp")
		arguments := slices.Concat(flags, []string{"-O2", "-w", "-o", program, source, "-lflint", "-lgmp"})
		if output, err := exec.Command("g++", arguments...).CombinedOutput(); err != nil {
			return fmt.Errorf("g++: %w\n%s", err, output)
		}
		programs = append(programs, program)
	}
	fmt.Println("| operation | shape | system's FLINT | second FLINT | ours | faster FLINT / ours |")
	for _, job := range planted.RationalJobs {
		a, b := job.Input()
		file := filepath.Join(folder, "input.txt")
		if err := os.WriteFile(file, appendIntegers(appendIntegers(nil, a), b), 0o600); err != nil {
			return err
		}
		var answer int
		ours, theirs := best(func() { answer = job.Run(a, b) }), []float64{math.Inf(1), math.Inf(1)}
		for k, program := range programs {
			var err error
			if theirs[k], err = timePeer(answer, nil, program, job.Name, file); err != nil {
				return err
			}
		}
		fmt.Printf("| %s | %d×%d | %s | %s | %s | %s |\n",
			job.Name, job.Rows, job.Cols, cell(theirs[0]), cell(theirs[1]), cell(ours), ratio(slices.Min(theirs), ours))
	}
	return nil
}

func appendIntegers(text []byte, m *matrix.Dense[*big.Rat]) []byte {
	rows, cols := m.Dims()
	text = fmt.Appendln(text, rows, cols)
	for k := range rows * cols {
		text = fmt.Appendln(text, m.At(k/cols, k%cols).Num())
	}
	return text
}
