package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"runtime"
	"runtime/debug"
)

func init() {
	register(&command{
		name:    "version",
		summary: "print the version",
		help:    "Version prints the version of the module, and the Go release and system that\nit was built for.",
		setup:   func(*flag.FlagSet) action { return printVersion },
	})
}

func printVersion(_ context.Context, c *console, _ []string) error {
	version := ""
	if build, ok := debug.ReadBuildInfo(); ok {
		version = build.Main.Version
	}
	_, err := fmt.Fprintf(c.stdout, "edmonds %s %s %s/%s\n",
		cmp.Or(version, "(devel)"), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}
