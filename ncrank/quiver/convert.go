package quiver

import (
	"github.com/edmonds/edmonds/internal/kernel"
	"github.com/edmonds/edmonds/internal/slope"
)

// A conversion carries values from one field to another: modulo a prime, or to and
// from interface values. It remembers if some element had no image.
type conversion[E, F any] struct {
	image  func(E) (F, bool)
	failed bool
}

func (c *conversion[E, F]) mat(m kernel.Mat[E]) kernel.Mat[F] {
	if c.image == nil { // The two types are one.
		return any(m).(kernel.Mat[F])
	}
	images := make([]F, 0, m.Rows*m.Cols)
	for i := range m.Rows {
		for _, value := range m.Row(i) {
			image, ok := c.image(value)
			images, c.failed = append(images, image), c.failed || !ok
		}
	}
	return kernel.Wrap(m.Rows, m.Cols, images)
}

func (c *conversion[E, F]) representation(r slope.Representation[E]) slope.Representation[F] {
	image := slope.Representation[F]{Dims: r.Dims, Arrows: make([]slope.Arrow[F], len(r.Arrows))}
	for k, arrow := range r.Arrows {
		image.Arrows[k] = slope.Arrow[F]{From: arrow.From, To: arrow.To, Map: c.mat(arrow.Map)}
	}
	return image
}

func (c *conversion[E, F]) spaces(spaces []slope.Subspace[E]) (images []slope.Subspace[F]) {
	for _, s := range spaces {
		images = append(images, slope.Subspace[F]{Pivots: s.Pivots, Free: s.Free, Tail: c.mat(s.Tail)})
	}
	return images
}

func (c *conversion[E, F]) flags(flags []slope.Flag[E]) (images []slope.Flag[F]) {
	for _, f := range flags {
		images = append(images, slope.Flag[F]{Basis: c.mat(f.Basis), Heights: f.Heights})
	}
	return images
}

func (c *conversion[E, F]) witness(w slope.Witness[E]) slope.Witness[F] {
	return slope.Witness[F]{Rounds: w.Rounds, Flags: c.flags(w.Flags)}
}
