package main

func Example() {
	main()
	// Output:
	// x - (x^-1 + (y^-1 - x)^-1)^-1 = x*y*x: true
	// the equations map 4 dimensions into 3
	// the proof is verified
	//
	// x - (x^-1 + (y^-1 - x)^-1)^-1 = x^2*y: false
	// x is
	// 1, 0
	// 1, 1
	// y is
	// 0, 1
	// 1, 0
	// and there the sides differ by
	// 1,  0
	// 1, -1
	//
	// freefield: the formula is undefined: it inverts x - (x^-1 + (y^-1 - x)^-1)^-1 - x*y*x, which is zero
}
