package freefield

import (
	"errors"
	"fmt"

	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/linalg"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/matrix"
)

// Witness gives each variable a matrix, at which every inverse exists.
type Witness[E any] struct {
	// Size is the number of rows and columns of each matrix.
	Size int
	// Matrices are over the field of the question. [Evaluate] takes them.
	Matrices map[string]*matrix.Dense[E]

	// Prime, if not 0, lets a verifier over Q or a number field evaluate modulo
	// Prime, where numbers stay short. What is invertible or nonzero there is so
	// in the field itself. Root is the residue that the generator of a number
	// field becomes.
	Prime, Root uint64
}

// outcome is what a circuit does at a point.
type outcome struct {
	singular int  // the first inverse gate that fails, or noGate
	nonzero  bool // none fails, and the first entry is not zero
}

// errNoImage says that the prime of a witness does not suit the input.
var errNoImage = errors.New("its prime divides a denominator")

// outcomeAt evaluates c at w, which may be malformed.
func (c *circuit[E]) outcomeAt(w *Witness[E]) (outcome, error) {
	size, point, err := c.arrange(w.Matrices)
	if err != nil {
		return outcome{}, err
	}
	if size != w.Size || size == 0 {
		return outcome{}, fmt.Errorf("its matrices have size %d, and it claims %d; both must be the same and positive", size, w.Size)
	}
	output := noGate
	if len(c.outputs) > 0 {
		output = c.outputs[0]
	}
	if w.Prime == 0 && w.Root == 0 {
		return (&evaluation[E]{e: c.e, gates: c.gates, constants: c.constants, size: size, point: point}).outcome(output)
	}
	domain := modular.DomainOf(c.e.Field)
	if domain == nil {
		return outcome{}, fmt.Errorf("it is modulo a prime, and %v has no such reduction", c.e.Field)
	}
	m, err := domain.NewMap(w.Prime, w.Root)
	if err != nil {
		return outcome{}, fmt.Errorf("there is no reduction modulo %d: %w", w.Prime, err)
	}
	v := evaluation[uint64]{e: kernel.New[uint64](m.Field, c.e.Env), gates: c.gates, size: size}
	for _, source := range append(point, kernel.Wrap(1, len(c.constants), c.constants)) {
		image, ok := linalg.MapVectors(v.e, linalg.Vectors[E]{Dense: source}, modular.Reducer[E](m))
		if !ok {
			return outcome{}, errNoImage
		}
		v.point = append(v.point, image.Dense)
	}
	v.constants = v.point[len(point)].Data
	return v.outcome(output)
}

func (v *evaluation[E]) outcome(output int) (outcome, error) {
	value, singular := v.run(output)
	if v.overflow {
		return outcome{}, errOverflow
	}
	return outcome{singular: singular, nonzero: singular == noGate && !v.e.AllZero(value)}, nil
}
