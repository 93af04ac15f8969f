package main

func Example() {
	main()
	// Output:
	// a + b dies to the right, and again downward
	//   ranks from the corner: [2 1 1 0]
	//   slope 1: dimensions [1 0 0 0], up to span{(1, 1)}
	//   slope 1/3: dimensions [1 1 1 0], up to span{(1, 0), (0, 1)}
	//   verified: true
	// a + b dies to the right, and b downward
	//   ranks from the corner: [2 1 1 0]
	//   slope 1/2: dimensions [2 1 1 0], up to span{(1, 0), (0, 1)}
	//   verified: true
}
