package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// patience is how long a command may take to tidy up after a signal. One that is
// blocked on its input never will.
const patience = 500 * time.Millisecond

// untilSignal runs a command, and cancels it if a signal asks the process to end.
func untilSignal(c *console, command func(context.Context) int) (status int, received os.Signal) {
	signals := make(chan os.Signal, 1)
	for _, kind := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(kind) { // as under nohup
			signal.Notify(signals, kind)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	done := make(chan int, 1)
	go func() { done <- command(ctx) }()
	select {
	case status = <-done:
		if signal.Stop(signals); len(signals) > 0 {
			received = <-signals
		}
		return status, received
	case received = <-signals:
	}
	signal.Stop(signals) // a second signal kills at once
	cancel()
	select {
	case <-done:
	case <-time.After(patience):
		removeTemporaries()
		fmt.Fprintln(c.stderr, "edmonds: interrupted")
	}
	return exitNoAnswer, received
}

// dieBy ends the process by a signal that is no longer caught. A shell stops its
// loop or script only if the command died so, and not if it exited. Where a process
// cannot signal itself, as on Windows, dieBy returns.
func dieBy(received os.Signal) {
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(received) == nil {
		time.Sleep(patience)
	}
}
