package linalg

// ExtendedDet returns the coordinates of the determinant of the square value
// of x at p. x must come from [Extend].
func ExtendedDet[E any](x Extended[E], p Point[E]) []E {
	return x.(interface{ det(Point[E]) []E }).det(p)
}

func (x *extended[E, X]) det(p Point[E]) []E {
	coordinates := make([]E, x.degree)
	x.split(Det(x.e, x.evaluate(p).AsDense(x.e)), coordinates)
	return coordinates
}
