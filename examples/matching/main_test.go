package main

func Example() {
	main()
	// Output:
	// x1, x2, x3,  0
	//  0, x4, x5,  0
	//  0,  0,  0, x6
	//  0,  0,  0, x7
	// jobs done: 3
	//   shaft on the lathe
	//   gear on the mill
	//   panel on the press
	// the jobs [shaft gear bolt] have only [lathe mill]
	// proven: true
	//
	//   0,  x1, x3
	// -x1,   0, x2
	// -x3, -x2,  0
	// matching: at least 1
	// fractional matching: 1.5
	// MaxRank reaches rank 2 without a proof
	//
	// rainbow tree:
	//   BC green
	//   AC blue
	//   CD red
	// rank with the edges hidden: 3
}
