package kernel

// An engine repeats the arithmetic of its field. Embedding the field would do the
// same, but each importer would then compile four wrappers for each of its methods.

// Zero returns 0.
func (e *Engine[E]) Zero() E { return e.Field.Zero() }

// One returns 1.
func (e *Engine[E]) One() E { return e.Field.One() }

// Add returns a + b.
func (e *Engine[E]) Add(a, b E) E { return e.Field.Add(a, b) }

// Neg returns −a.
func (e *Engine[E]) Neg(a E) E { return e.Field.Neg(a) }

// Mul returns a·b.
func (e *Engine[E]) Mul(a, b E) E { return e.Field.Mul(a, b) }

// Inv returns 1/a.
func (e *Engine[E]) Inv(a E) E { return e.Field.Inv(a) }

// IsZero reports whether a is 0.
func (e *Engine[E]) IsZero(a E) bool { return e.Field.IsZero(a) }

// Equal reports whether a is b.
func (e *Engine[E]) Equal(a, b E) bool { return e.Field.Equal(a, b) }
