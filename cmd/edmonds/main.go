// Edmonds computes the rank of a matrix whose entries hold unknowns, with a
// certificate that can be checked.
//
// Usage:
//
//	edmonds rank   [-commute] [-quick] [-json] [-cert OUT] FILE
//	edmonds blocks [-commute] [-json] [-cert OUT] [-svg OUT] FILE
//	edmonds index  [-var s] [-json] FILE [A]
//	edmonds verify FILE [A] CERT
//	edmonds equal  LEFT RIGHT
//	edmonds version
//
// With -commute the variables are unknown numbers, and the rank is the ordinary
// one. Without it they are unknown matrices, and it is the noncommutative rank.
//
// FILE is text or a sparse format, as package matrix/matio reads them, or - for
// standard input. -field chooses Q (the default), Q(i), a prime such as 7, or a
// prime power such as 2^8. -entries says which numbers become variables.
//
// The exit status is 0 for yes, 1 for no, and 2 for bad input or no answer.
// Run "edmonds help" for every command, and "edmonds help rank" for one.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"
)

// Exit statuses.
const (
	exitYes      = 0
	exitNo       = 1
	exitNoAnswer = 2
)

// errNo is what a command returns once it has printed the answer no.
var errNo = errors.New("the answer is no")

// console is a command's link to the outside.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	terminal       bool  // stderr is one, so progress and a small matrix are shown
	readingHeap    int64 // bytes of heap past which reading stops; 0 for no limit
}

// command is a subcommand. Each has a file of its own, whose init function
// calls register.
type command struct {
	name     string
	flags    string   // as the usage line shows them
	operands []string // their names; one in brackets may be left out
	summary  string   // one line, for the list of commands
	help     string   // paragraphs and examples
	// minusOperands lets an operand begin with a minus, if it is not a flag.
	minusOperands bool
	// setup defines the flags, and returns what to do once they are parsed.
	setup func(flags *flag.FlagSet) action
}

type action func(ctx context.Context, c *console, operands []string) error

var commands = map[string]*command{}

func register(cmd *command) { commands[cmd.name] = cmd }

func main() {
	stderr, finish := filterCrashes()
	os.Stderr = stderr
	c := &console{
		stdin: os.Stdin, stdout: os.Stdout, stderr: stderr,
		terminal:    term.IsTerminal(int(stderr.Fd())) && os.Getenv("TERM") != "dumb",
		readingHeap: fitAddressSpace(),
	}
	status, received := untilSignal(c, func(ctx context.Context) int { return run(ctx, c, os.Args[1:]) })
	finish()
	if received != nil {
		dieBy(received)
	}
	os.Exit(status)
}

// run carries out a command line, and returns the exit status.
func run(ctx context.Context, c *console, args []string) int {
	if len(args) == 0 {
		printOverview(c.stderr)
		return exitNoAnswer
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		if len(args) == 1 {
			printOverview(c.stdout)
			return exitYes
		}
		args = []string{args[1], "-h"}
	}
	if args[0] == "-version" || args[0] == "--version" {
		args = append([]string{"version"}, args[1:]...)
	}
	cmd := commands[args[0]]
	if cmd == nil {
		fmt.Fprintf(c.stderr, "edmonds: unknown command %q: the commands are %s\nRun \"edmonds help\" for more.\n",
			args[0], strings.Join(slices.Sorted(maps.Keys(commands)), ", "))
		return exitNoAnswer
	}
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	do := cmd.setup(flags)
	operands, err := cmd.parse(flags, args[1:])
	if errors.Is(err, flag.ErrHelp) {
		cmd.printHelp(c.stdout, flags)
		return exitYes
	} else if err != nil {
		fmt.Fprintf(c.stderr, "edmonds: %s\nusage: %s\n", printable(err.Error()), cmd.usage())
		return exitNoAnswer
	}
	switch err := do(ctx, c, operands); {
	case err == nil:
		return exitYes
	case errors.Is(err, errNo):
		return exitNo
	case ctx.Err() != nil:
		fmt.Fprintln(c.stderr, "edmonds: interrupted")
	default:
		fmt.Fprintf(c.stderr, "edmonds: %s\n", printable(err.Error()))
	}
	return exitNoAnswer
}
