// Package hook is what the mutated verifiers call. See the command in the folder above.
package hook

import (
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/edmonds/edmonds/internal/fault"
)

// LogVariable names the environment variable with the path of the log.
const LogVariable = "EDMONDS_MUTATION_LOG"

// The outcomes of a refusal, from the weakest evidence to the strongest.
const (
	// Unreached: no test makes the condition true.
	Unreached = iota
	// Redundant: without it, another check refuses the same results.
	Redundant
	// Guard: without it, the verifier panics, does not end, or gives another kind of error.
	Guard
	// Needed: without it, the verifier accepts a result that it refused.
	Needed
)

const none = -1

// patience is how often a refusal may be ignored in one run before that counts as endless.
const patience = 10_000

var state = struct {
	sync.Mutex
	running bool
	off     int          // the refusal that is switched off
	ignored int          // how often its condition was true
	fired   map[int]bool // the refusals of this run
}{off: none}

// best has the strongest outcome that is in the log. Only the outermost verifier uses it.
var best = map[int]int{}

// Refuses stands for the condition of the refusal with a number.
func Refuses(number int, condition bool) bool {
	if !condition {
		return false
	}
	state.Lock()
	defer state.Unlock()
	if state.fired != nil {
		state.fired[number] = true
	}
	if number != state.off {
		return true
	}
	if state.ignored++; state.ignored > patience {
		panic("without this refusal the verifier does not end")
	}
	return false
}

// Run stands for the body of a verifier. If that refuses, Run tries it again
// without each of the refusals that took part, and logs what happens.
func Run(verify func() error) error {
	fired := map[int]bool{}
	if !enter(fired) {
		return verify()
	}
	defer configure(false, none)
	err := verify()
	configure(true, none)
	for number := range fired {
		if err == nil || best[number] == Needed {
			continue
		}
		if outcome := without(number, verify, err); outcome > best[number] {
			best[number] = outcome
			record(number, outcome)
		}
	}
	return err
}

// enter reports whether no other verifier is running, and if so starts one.
func enter(fired map[int]bool) bool {
	state.Lock()
	defer state.Unlock()
	if state.running {
		return false
	}
	state.running, state.fired = true, fired
	return true
}

func configure(running bool, off int) {
	state.Lock()
	defer state.Unlock()
	state.running, state.off = running, off
	state.fired, state.ignored = nil, 0
}

func without(number int, verify func() error, refusal error) (outcome int) {
	configure(true, number)
	defer func() {
		if recover() != nil {
			outcome = Guard
		}
	}()
	switch err := verify(); {
	case err == nil:
		return Needed
	case errors.Is(err, fault.ErrCertificate) != errors.Is(refusal, fault.ErrCertificate):
		return Guard
	}
	return Redundant
}

func record(number, outcome int) {
	log, err := os.OpenFile(os.Getenv(LogVariable), os.O_APPEND|os.O_WRONLY, 0)
	if err != nil {
		panic(err)
	}
	defer log.Close()
	if _, err := fmt.Fprintln(log, number, outcome); err != nil {
		panic(err)
	}
}
