package main

import (
	"bufio"
	"fmt"
	"io"
	"regexp"

	"github.com/edmonds/edmonds/matrix"
)

// outOfMemory matches the first line that the runtime prints when it has none.
var outOfMemory = regexp.MustCompile(`^(runtime|fatal error): .*(out of memory|cannot allocate|failed to (allocate|reserve))`)

// relayCrash copies r to w, but puts one line in place of the runtime's report
// that memory ran out.
func relayCrash(w io.Writer, r io.Reader) {
	lines := bufio.NewReader(r)
	for {
		line, err := lines.ReadString('\n')
		if outOfMemory.MatchString(line) {
			fmt.Fprintf(w, "edmonds: %v: the work takes more memory than ulimit -v allows\n", matrix.ErrTooLarge)
			w = io.Discard
		}
		if fmt.Fprint(w, line); err != nil {
			return
		}
	}
}
