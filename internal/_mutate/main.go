// Mutate shows, for each refusal of a verifier, whether the tests hold a forged
// result that only it refuses. Run it from the root of the module:
//
//	go run ./internal/_mutate                  # the files in verifiers.txt
//	go run ./internal/_mutate wong/verify.go scaling/rank.go:VerifyRankContext,check
//
// A refusal is one alternative in the condition of an if or a case that returns
// an error or false, or one term of a conjunction that a function returns. Mutate
// compiles each package once, through an overlay in which every refusal has a
// switch, and runs its tests once. Whenever a function named Verify… fails, it is
// run again without each refusal that took part. That is stricter than seeing a
// test fail, which the mere wording of another refusal can cause.
//
// It lists the refusals whose removal changed nothing, and exits with 1 if there
// are any that kept.txt does not give a reason for.
package main

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edmonds/edmonds/internal/_mutate/hook"
)

//go:embed verifiers.txt
var verifiers string

// kept has a line "file function: condition // reason" for each survivor that stays.
//
//go:embed kept.txt
var kept string

var (
	tests = flag.String("run", "Verif|Forge|Refus|Reject|Strict", "the tests to run, as for go test")
	tags  = flag.String("tags", "thorough", "build tags")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = strings.Fields(verifiers)
	}
	refusals, err := mutate(targets)
	if err != nil {
		log.Fatal(err)
	}
	if !report(refusals) {
		os.Exit(1)
	}
}

// mutate returns the refusals of the targets, with their outcomes.
func mutate(targets []string) ([]refusal, error) {
	folder, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	var r rewriter
	var packages []string
	replace := map[string]string{}
	for k, target := range targets {
		path, list, some := strings.Cut(target, ":")
		var names []string
		if some {
			names = strings.Split(list, ",")
		}
		mutated, err := r.rewrite(path, names)
		if err != nil {
			return nil, err
		}
		replace[path] = filepath.Join(folder, fmt.Sprintf("%d.go", k))
		if err := os.WriteFile(replace[path], mutated, 0o600); err != nil {
			return nil, err
		}
		packages = append(packages, "./"+filepath.Dir(path))
	}
	slices.Sort(packages)
	outcomes, err := runTests(folder, replace, slices.Compact(packages))
	for line := range bytes.Lines(outcomes) {
		var number, outcome int
		if _, err := fmt.Sscan(string(line), &number, &outcome); err != nil {
			return nil, err
		}
		r.refusals[number].outcome = max(r.refusals[number].outcome, outcome)
	}
	return r.refusals, err
}

// runTests runs the tests with some files replaced, and returns the log of package hook.
func runTests(folder string, replace map[string]string, packages []string) ([]byte, error) {
	overlayPath, logPath := filepath.Join(folder, "overlay.json"), filepath.Join(folder, "log")
	overlay, err := json.Marshal(map[string]any{"Replace": replace})
	err = errors.Join(err, os.WriteFile(overlayPath, overlay, 0o600), os.WriteFile(logPath, nil, 0o600))
	if err != nil {
		return nil, err
	}
	arguments := []string{"test", "-overlay", overlayPath, "-tags", *tags, "-run", *tests}
	arguments = append(arguments, "-vet=off", "-count=1", "-parallel=1", "-timeout=3m")
	command := exec.Command("go", append(arguments, packages...)...)
	command.Env = append(os.Environ(), hook.LogVariable+"="+logPath)
	if output, err := command.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%sthe tests fail: %w", output, err)
	}
	return os.ReadFile(logPath)
}

// report prints the survivors and the totals, and reports whether each survivor has its reason.
func report(refusals []refusal) bool {
	names := [...]string{hook.Unreached: "never true", hook.Redundant: "never alone"}
	var counts [hook.Needed + 1]int
	excused, survivors := 0, 0
	for _, r := range refusals {
		counts[r.outcome]++
		switch {
		case r.outcome >= hook.Guard:
		case strings.Contains(kept, fmt.Sprintf("%s %s: %s // ", r.place.Filename, r.within, r.text)):
			excused++
		default:
			survivors++
			fmt.Printf("%s:%d: %s: %s: %s\n", r.place.Filename, r.place.Line, names[r.outcome], r.within, r.text)
		}
	}
	fmt.Printf("%d refusals: %d stop a forged result alone, %d stop a panic or another kind of error, ",
		len(refusals), counts[hook.Needed], counts[hook.Guard])
	fmt.Printf("%d are kept for a reason, %d survive\n", excused, survivors)
	return survivors == 0
}
