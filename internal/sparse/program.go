package sparse

import (
	"slices"

	"github.com/edmonds/edmonds/internal/kernel"
)

// triangle is a matrix with structural pivots, read as equations. Given values
// for the unknowns that are no pivots, each pivot row in turn gives the value of
// its own unknown. The other rows then evaluate to the product of the Schur
// complement with the given values, and the complement itself is never formed.
type triangle struct {
	e      *kernel.Engine[uint64]
	m      *Matrix[uint64]
	pivots []Pivot
	scales []uint64 // −1 over each pivot

	// Memory that each compilation uses again.
	moment, slot []int32
	steps        kernel.Steps
}

// newTriangles returns the triangle of m and that of its transpose.
func newTriangles(e *kernel.Engine[uint64], m, transposed *Matrix[uint64], pivots []Pivot) (a, b *triangle) {
	a = &triangle{e: e, m: m, pivots: pivots, scales: negatedInverses(e, m, pivots)}
	b = &triangle{e: e, m: transposed, pivots: mirror(pivots), scales: slices.Clone(a.scales)}
	slices.Reverse(b.scales)
	return a, b
}

// mirror returns the structural pivots of the transpose.
func mirror(pivots []Pivot) []Pivot {
	mirrored := make([]Pivot, len(pivots))
	for k, p := range pivots {
		mirrored[len(pivots)-1-k] = Pivot{p.Col, p.Row}
	}
	return mirrored
}

// negatedInverses returns −1 over each pivot, with one inversion for them all.
func negatedInverses(e *kernel.Engine[uint64], m *Matrix[uint64], pivots []Pivot) []uint64 {
	values, inverses, product := make([]uint64, len(pivots)), make([]uint64, len(pivots)), e.One()
	for k, p := range pivots {
		index, value := m.Row(int(p.Row))
		place, _ := slices.BinarySearch(index, p.Col)
		values[k], inverses[k] = value[place], product
		product = e.Mul(product, values[k])
	}
	product = e.Neg(e.Inv(product))
	for k, value := range slices.Backward(values) {
		inverses[k] = e.Mul(inverses[k], product)
		product = e.Mul(product, value)
	}
	return inverses
}

// others returns the rows and the columns that hold none of the pivots.
func others(pivots []Pivot, rowCount, colCount int) (rows, cols []int32) {
	rowTaken, colTaken := make([]bool, rowCount), make([]bool, colCount)
	for _, p := range pivots {
		rowTaken[p.Row], colTaken[p.Col] = true, true
	}
	return unmarked(rowTaken), unmarked(colTaken)
}

func unmarked(marks []bool) (list []int32) {
	for i, marked := range marks {
		if !marked {
			list = append(list, int32(i))
		}
	}
	return list
}

// moments returns when each unknown gets its value if only the inputs are
// nonzero: 1 for an input, 2 + k for pivot k, and 0 if it stays zero. The
// result is valid until the next call.
func (t *triangle) moments(inputs []int32) []int32 {
	t.e.Env.Check()
	t.moment = resized(t.moment, t.m.Cols)
	moment := t.moment
	clear(moment)
	for _, col := range inputs {
		moment[col] = 1
	}
	for k, p := range t.pivots {
		if t.latest(p.Row, moment) > 0 {
			moment[p.Col] = int32(2 + k)
		}
	}
	return moment
}

// resized returns a slice of length n with any contents, in the same memory if it fits.
func resized[T any](list []T, n int) []T {
	if cap(list) < n {
		return make([]T, n)
	}
	return list[:n]
}

// latest returns the moment from which a row can be evaluated.
func (t *triangle) latest(row int32, moment []int32) (last int32) {
	for _, col := range t.m.Index[t.m.Start[row]:t.m.Start[row+1]] {
		last = max(last, moment[col])
	}
	return last
}

// reached returns those of the rows that depend on an input.
func (t *triangle) reached(inputs, rows []int32) []int32 {
	moment := t.moments(inputs)
	return slices.DeleteFunc(slices.Clone(rows), func(row int32) bool { return t.latest(row, moment) == 0 })
}

const (
	// outputSlots is how many outputs a program holds before it hands them over.
	outputSlots = 128
	// stageTerms bounds the terms between two checks for cancellation.
	stageTerms = 1 << 16
)

// program multiplies blocks of vectors by a part of a Schur complement.
//
// Its values live in slots, each a row of kernel.Lanes words: first the inputs,
// then the outputs, then the unknowns. A slot is used again once its unknown is
// no longer needed, so for a mesh only the moving front is held, in the cache.
type program struct {
	e       *kernel.Engine[uint64]
	steps   kernel.Steps
	inputs  int
	slots   int
	outputs []int32 // positions in the list that was asked for, in the order of evaluation
	stages  []stage
}

// stage is where a run of steps ends, and the outputs that exist by then.
type stage struct{ steps, outputs int }

// compile returns the program from the input columns to the output rows. It
// leaves out what is zero for every input, and what no output needs. The program
// is valid until the next call.
func (t *triangle) compile(inputs, outputs []int32) *program {
	moment := t.moments(inputs)
	due := make([]int32, len(outputs))
	for n, row := range outputs {
		due[n] = t.latest(row, moment)
	}
	b := newBuilder(t, inputs, len(t.pivots)+len(outputs))
	b.outputs = inOrderOf(due)
	// Steps are written from the last to the first. So an unknown takes a slot at
	// its last use, and gives it back at its own step.
	for at, n := len(t.pivots)+1, len(b.outputs)-1; at > 0; at-- {
		for ; n >= 0 && int(due[b.outputs[n]]) == at; n-- {
			b.prepend(int32(len(inputs)+n%outputSlots), outputs[b.outputs[n]], -1, 1)
		}
		if at == 1 {
			break
		}
		if p := t.pivots[at-2]; b.slot[p.Col] >= 0 {
			b.prepend(b.slot[p.Col], p.Row, p.Col, t.scales[at-2])
			b.spare = append(b.spare, b.slot[p.Col])
		}
	}
	return b.finish()
}

// inOrderOf returns the positions of the positive keys, by ascending key.
func inOrderOf(keys []int32) []int32 {
	pairs := make([]uint64, 0, len(keys))
	for position, key := range keys {
		if key > 0 {
			pairs = append(pairs, uint64(key)<<32|uint64(position))
		}
	}
	slices.Sort(pairs)
	positions := make([]int32, len(pairs))
	for n, pair := range pairs {
		positions[n] = int32(pair & (1<<32 - 1))
	}
	return positions
}

// builder fills the arrays of a program from their ends.
type builder struct {
	*program
	m          *Matrix[uint64]
	moment     []int32
	slot       []int32 // of each column, or −1
	spare      []int32
	step, term int // the first that are written
}

func newBuilder(t *triangle, inputs []int32, steps int) *builder {
	terms := len(t.m.Index) - len(t.pivots)
	t.steps = kernel.Steps{
		Target: resized(t.steps.Target, steps), Start: resized(t.steps.Start, steps+1),
		Source: resized(t.steps.Source, terms), Factor: resized(t.steps.Factor, terms),
	}
	t.steps.Start[steps] = terms
	t.slot = resized(t.slot, t.m.Cols)
	for col := range t.slot {
		t.slot[col] = -1
	}
	b := &builder{
		program: &program{e: t.e, steps: t.steps, inputs: len(inputs), slots: len(inputs) + outputSlots},
		m:       t.m, moment: t.moment, slot: t.slot, step: steps, term: terms,
	}
	for n, col := range inputs {
		b.slot[col] = int32(n)
	}
	return b
}

// prepend adds the step that sets target to scale times a row, without one column.
func (b *builder) prepend(target, row, without int32, scale uint64) {
	index, value := b.m.Row(int(row))
	for k, col := range index {
		if col == without || b.moment[col] == 0 {
			continue
		}
		if b.slot[col] < 0 {
			b.slot[col] = b.takeSlot()
		}
		b.term--
		b.steps.Source[b.term], b.steps.Factor[b.term] = b.slot[col], value[k]
		if scale != 1 {
			b.steps.Factor[b.term] = b.e.Mul(scale, value[k])
		}
	}
	b.step--
	b.steps.Target[b.step], b.steps.Start[b.step] = target, b.term
}

func (b *builder) takeSlot() int32 {
	if last := len(b.spare) - 1; last >= 0 {
		slot := b.spare[last]
		b.spare = b.spare[:last]
		return slot
	}
	b.slots++
	return int32(b.slots - 1)
}

// finish cuts the steps into stages.
func (b *builder) finish() *program {
	p := b.program
	p.steps = p.steps.Range(b.step, len(p.steps.Target))
	outputs, firstTerm := 0, b.term
	for i, target := range p.steps.Target {
		full := false
		if int(target) < p.inputs+outputSlots {
			outputs++
			full = outputs%outputSlots == 0
		}
		if end := p.steps.Start[i+1]; full || end-firstTerm > stageTerms || i == len(p.steps.Target)-1 {
			p.stages = append(p.stages, stage{i + 1, outputs})
			firstTerm = end
		}
	}
	return p
}

// cost estimates the nanoseconds that so many vectors take.
func (p *program) cost(vectors int) float64 {
	terms := p.steps.Start[len(p.steps.Target)] - p.steps.Start[0]
	return 2 * p.e.Cost(float64(terms+len(p.steps.Target)+p.inputs)*float64(vectors))
}

// run evaluates the program on values, whose first rows hold the inputs. It
// passes visit the outputs, a few at a time, until that returns false.
func (p *program) run(values kernel.Mat[uint64], visit func(outputs []int32, rows kernel.Mat[uint64]) bool) bool {
	var done stage
	for _, next := range p.stages {
		p.e.Env.Check()
		kernel.Gather(p.e, values, p.steps.Range(done.steps, next.steps))
		first := p.inputs + done.outputs%outputSlots
		if outputs := p.outputs[done.outputs:next.outputs]; len(outputs) > 0 {
			if !visit(outputs, values.RowRange(first, first+len(outputs))) {
				return false
			}
		}
		done = next
	}
	return true
}

// eachBlock splits so many vectors into blocks of kernel.Lanes, and shares them
// among the workers. body gets values with the inputs zero.
func (p *program) eachBlock(vectors int, body func(low, high int, values kernel.Mat[uint64])) {
	env, bytes := p.e.Env, 8*kernel.Lanes*float64(p.slots)
	if !env.Allows(bytes * float64(env.Workers())) {
		env = env.Serial()
	}
	idle := make(chan kernel.Mat[uint64], env.Workers())
	env.Ranges(vectors, kernel.Lanes, p.cost(vectors), func(low, high int) {
		var values kernel.Mat[uint64]
		select {
		case values = <-idle:
			clear(values.Data[:p.inputs*kernel.Lanes])
		default:
			values = p.e.Zeros(p.slots, kernel.Lanes)
		}
		body(low, high, values)
		idle <- values
	})
}

// transposed returns the images of the unit vectors, as rows of the given length.
func (p *program) transposed(length int) kernel.Mat[uint64] {
	images := p.e.Zeros(p.inputs, length)
	p.eachBlock(p.inputs, func(low, high int, values kernel.Mat[uint64]) {
		for i := low; i < high; i++ {
			values.Set(i, i-low, 1)
		}
		p.run(values, func(outputs []int32, rows kernel.Mat[uint64]) bool {
			for i := low; i < high; i++ {
				image := images.Row(i)
				for n, position := range outputs {
					image[position] = rows.Data[n*kernel.Lanes+i-low]
				}
			}
			return true
		})
	})
	return images
}
