module github.com/edmonds/edmonds

go 1.26.0

require (
	github.com/ALTree/bigfloat v0.2.0
	github.com/google/go-cmp v0.7.0
	golang.org/x/sys v0.50.0
	golang.org/x/term v0.48.0
	golang.org/x/text v0.44.0
	gonum.org/v1/gonum v0.17.0
	pgregory.net/rapid v1.3.0
)

// Each tutorial would compile the generic code again, so ./... leaves them out, and
// examples/tutorials_test.go builds and runs them together.
ignore (
	./examples/assignment
	./examples/circuit
	./examples/commuting
	./examples/completion
	./examples/controllability
	./examples/first
	./examples/hua
	./examples/identifiability
	./examples/matching
	./examples/modelling
	./examples/ownfield
	./examples/persistence
	./examples/proximal
	./examples/rigidity
	./examples/scaling
	./examples/young
)
