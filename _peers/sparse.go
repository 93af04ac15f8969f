package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/planted"
	"github.com/edmonds/edmonds/matrix"
	"github.com/edmonds/edmonds/matrix/matio"
)

var (
	spasm      = flag.String("spasm", "", "the path of SpaSM's rank program, for the table sparse")
	sparseRREF = flag.String("sparserref", "", "the path of the SparseRREF program, for the table sparse")
	large      = flag.String("large", "", "the folder with the files among -matrices")
	shuffled   = flag.Bool("shuffled", false, "transpose and shuffle each of -matrices")
	modulus    = flag.String("modulus", "42013", "the prime of the table sparse")
	matrices   = flag.String("matrices", "Franz8.mtx.gz,IG5-15.mtx.gz,TF15.mtx.gz,mk11-b4,mk12-b3,mk12-b4,"+
		"ch7-6-b4,ch7-7-b5,ch8-8-b3,grid300x300,ch7-8-b4,grid700x700",
		"the rows of the table sparse: files of integers, and names such as ch7-6-b4, mk11-b4 and grid30x40x50")
)

func init() { comparisons["sparse"] = compareSparse }

// compareSparse times whole programs, reading included, on one SMS file each.
func compareSparse(folder string) error {
	if *spasm == "" && *sparseRREF == "" {
		fmt.Println("The table sparse needs -spasm or -sparserref.")
		return nil
	}
	edmonds := filepath.Join(folder, "edmonds")
	build := exec.Command("go", "build", "-o", edmonds, "github.com/edmonds/edmonds/cmd/edmonds")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building the command: %w: %s", err, output)
	}
	fmt.Println("| matrix | rank | SpaSM | SparseRREF | rank | rank -quick | verify " +
		"| peer / rank | peer / quick | peer's MB | our MB |")
	var logProved, logQuick, count float64
	for name := range strings.SplitSeq(*matrices, ",") {
		row, err := raceSparse(folder, edmonds, name)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		peer := row.spasm
		if row.rref.seconds < peer.seconds {
			peer = row.rref
		}
		fmt.Printf("| %s | %d | %s | %s | %s | %s | %s | %s | %s | %.0f | %.0f |\n", name, row.proved.rank,
			cell(row.spasm.seconds), cell(row.rref.seconds), cell(row.proved.seconds), cell(row.quick.seconds),
			cell(row.verify.seconds), ratio(peer.seconds, row.proved.seconds), ratio(peer.seconds, row.quick.seconds),
			peer.megabytes, max(row.proved.megabytes, row.quick.megabytes))
		if !math.IsInf(peer.seconds, 1) {
			logProved += math.Log(peer.seconds / row.proved.seconds)
			logQuick += math.Log(peer.seconds / row.quick.seconds)
			count++
		}
	}
	fmt.Printf("Geometric means over the %.0f rows that a peer finished: %.1f× proved, %.1f× quick.\n",
		count, math.Exp(logProved/count), math.Exp(logQuick/count))
	return nil
}

type sparseRow struct{ proved, quick, verify, spasm, rref usage }

func raceSparse(folder, edmonds, name string) (row sparseRow, err error) {
	file, certificate := filepath.Join(folder, "matrix.sms"), filepath.Join(folder, "certificate.json")
	if err := writeSparse(file, name); err != nil {
		return row, err
	}
	// The certificate is written by a run of its own, since the peers write none.
	if _, err := measureOnce(edmonds, "rank", "-field", *modulus, "-cert", certificate, file); err != nil {
		return row, err
	}
	defer os.Remove(certificate)
	threads := strconv.Itoa(runtime.GOMAXPROCS(0))
	for _, side := range []struct {
		into    *usage
		command []string
	}{
		{&row.proved, []string{edmonds, "rank", "-json", "-field", *modulus, file}},
		{&row.quick, []string{edmonds, "rank", "-json", "-quick", "-field", *modulus, file}},
		{&row.verify, []string{edmonds, "verify", "-field", *modulus, file, certificate}},
		{&row.spasm, []string{*spasm, "--matrix", file, "--modulus", *modulus}},
		{&row.rref, []string{*sparseRREF, file, "-F", "Zp", "-p", *modulus, "-t", threads, "-nb", "-o", os.DevNull}},
	} {
		if *side.into, err = measure(side.command...); err != nil {
			return row, err
		}
		if u := side.into; u != &row.verify && !math.IsInf(u.seconds, 1) && u.rank != row.proved.rank {
			return row, fmt.Errorf("%v: rank %d, and ours is %d", side.command, u.rank, row.proved.rank)
		}
	}
	return row, nil
}

// writeSparse writes a member of a family, or a file of the folder -large, as SMS.
func writeSparse(path, name string) error {
	m, ok := planted.Family(name)
	text, err := m.Market(), error(nil)
	if !ok {
		if text, err = os.ReadFile(filepath.Join(*large, name)); err != nil {
			return fmt.Errorf("%w; give its folder with -large", err)
		}
	}
	a, err := matio.Read(bytes.NewReader(text), field.Rationals{}, nil)
	if err == nil && *shuffled {
		a, err = shuffle(a.Transpose())
	}
	if err != nil {
		return err
	}
	var sms bytes.Buffer
	return errors.Join(matio.WriteSMS(&sms, a), os.WriteFile(path, sms.Bytes(), 0o600))
}

func shuffle(a *matrix.Space[*big.Rat]) (*matrix.Space[*big.Rat], error) {
	rows, cols := a.Dims()
	random := rand.New(rand.NewPCG(1, 2))
	rowOrder, colOrder, terms := random.Perm(rows), random.Perm(cols), slices.Collect(a.Terms())
	for k, term := range terms {
		terms[k].Row, terms[k].Col = rowOrder[term.Row], colOrder[term.Col]
	}
	return matrix.NewSparseSpace(a.Field(), rows, cols, a.Vars(), terms)
}
