package main

func Example() {
	main()
	// Output:
	// index 2, degrees of freedom 1, proved: true
	//
	// the pattern says index 1, degrees of freedom 2
	// it is fooled by equations [0 1], in the unknowns [0 1]
	//
	// 1 of 4 equations change
	// new[3] = (-L2*s)·old[0] + (-L2*s)·old[1] + (L2/L1)·old[2] + (1)·old[3]
	//
	//    1/R, -1/R,    1, 0
	//   -1/R,  1/R,    0, 1
	//     -1,    0, L1*s, 0
	// -L2/L1,   -1,    0, 0
	// now the index is 1
}
