package main

func Example() {
	main()
	// Output:
	// A staircase, over Q:
	// 1, 2, 3, 4,  5
	// 2, 1, 2, 1,  2
	// 3, 3, 5, 5,  7
	// 4, 5, 8, 9, 12
	// 5, 4, 7, 6,  9
	// the least rank is 2: rows [0 1] are always independent
	//
	// Scattered gaps, over Q:
	// this needs a finite field
	//
	// Scattered gaps, modulo 13:
	// 1, 2, 3, 4,  5
	// 2, 1, 2, 1,  2
	// 3, 3, 5, 5,  7
	// 4, 5, 8, 9, 12
	// 5, 4, 7, 6,  9
	// the least rank is 2: the search ruled out all less
}
