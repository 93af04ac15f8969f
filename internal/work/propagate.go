package work

// Propagate unwinds to Catch with err, unless it is nil. It carries the error
// of one package's exported function out of another package's inner loop.
func Propagate(err error) {
	if err != nil {
		panic(abort{err})
	}
}
