package matching

import "slices"

// agenda is a heap of columns by the time at which they are due. Of equal
// times, free columns come first, and the others in the order of their arrival,
// so that trees grow evenly where many costs are the same.
type agenda[C Cost] struct {
	heap     []event[C]
	place    []int32 // of each column in the heap, or None
	due      []C     // of each column; an offer must be earlier to count
	arrivals uint32
}

type event[C Cost] struct {
	time C
	turn uint32
	col  int32
}

func (e event[C]) before(other event[C]) bool {
	return e.time < other.time || e.time == other.time && e.turn < other.turn
}

func newAgenda[C Cost](cols int) agenda[C] {
	return agenda[C]{place: unmatched(cols), due: slices.Repeat([]C{Forbidden[C]()}, cols)}
}

func (a *agenda[C]) pending() bool { return len(a.heap) > 0 }

func (a *agenda[C]) first() event[C] { return a.heap[0] }

// reset empties the agenda, given every column that has been on it.
func (a *agenda[C]) reset(cols []int32) {
	a.heap = a.heap[:0]
	forbidden := Forbidden[C]()
	for _, col := range cols {
		a.place[col], a.due[col] = None, forbidden
	}
}

// close makes a column deaf to offers.
func (a *agenda[C]) close(col int32) { a.due[col] = -Forbidden[C]() }

// advance adds a column, or moves it to an earlier time.
func (a *agenda[C]) advance(col int32, time C, free bool) {
	e := event[C]{time: time, col: col}
	if !free {
		a.arrivals++
		e.turn = a.arrivals
	}
	a.due[col] = time
	at := int(a.place[col])
	if at == None {
		at = len(a.heap)
		a.heap = append(a.heap, e)
	}
	for at > 0 && e.before(a.heap[(at-1)/branching]) {
		a.put(at, a.heap[(at-1)/branching])
		at = (at - 1) / branching
	}
	a.put(at, e)
}

// branching is the number of children in the heap: those that share a cache line.
const branching = 4

func (a *agenda[C]) pop() {
	a.place[a.heap[0].col] = None
	last := a.heap[len(a.heap)-1]
	if a.heap = a.heap[:len(a.heap)-1]; len(a.heap) == 0 {
		return
	}
	at := 0
	for first := 1; first < len(a.heap); first = branching*at + 1 {
		least := first
		for child := first + 1; child < min(first+branching, len(a.heap)); child++ {
			if a.heap[child].before(a.heap[least]) {
				least = child
			}
		}
		if !a.heap[least].before(last) {
			break
		}
		a.put(at, a.heap[least])
		at = least
	}
	a.put(at, last)
}

func (a *agenda[C]) put(at int, e event[C]) {
	a.heap[at] = e
	a.place[e.col] = int32(at)
}
