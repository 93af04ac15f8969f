package kernel

import (
	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/work"
)

// plain runs the bulk operations of any field on its scalar methods.
type plain[E any] struct{ f field.Field[E] }

func (p *plain[E]) addScaled(dst, src []E, factor E) {
	for j, value := range src {
		if !p.f.IsZero(value) {
			dst[j] = p.f.Add(dst[j], p.f.Mul(factor, value))
		}
	}
}

func (p *plain[E]) scale(dst []E, factor E) {
	for j, value := range dst {
		dst[j] = p.f.Mul(factor, value)
	}
}

func (p *plain[E]) dot(a, b []E) E {
	sum := p.f.Zero()
	for j, value := range a {
		if !p.f.IsZero(value) {
			sum = p.f.Add(sum, p.f.Mul(value, b[j]))
		}
	}
	return sum
}

func (p *plain[E]) mulAdd(env *work.Env, c, a, b Mat[E], subtract bool) {
	mulAddByRows(p.f, p, scalarCost, env, c, a, b, subtract)
}
