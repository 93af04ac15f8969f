package main

func Example() {
	main()
	// Output:
	// team: [A B]
	// team: [D E]
	// team: [G H]
	// barrier: [H]
	// proven: true
	//
	//   0,  x1, x3,   0,   0,  0
	// -x1,   0, x2,   0,   0,  0
	// -x3, -x2,  0,   0,   0,  0
	//   0,   0,  0,   0,  x4, x6
	//   0,   0,  0, -x4,   0, x5
	//   0,   0,  0, -x6, -x5,  0
	// matched vertices: 4
	// nc-rank: 6
	//
	// rainbow tree:
	//   BC green
	//   AC blue
	//   CD red
	// rank with the edges hidden: 3
}
