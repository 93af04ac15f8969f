package main

func Example() {
	main()
	// Output:
	// lengths l1 and l2: rank 4 (proved: full rank)
	//   controllable, for almost all values
	// lengths l and l: rank 2 (proved: shrunk subspace)
	//   not controllable, for any values; the input cannot change [[1, 0, -1, 0], [0, 1, 0, -1]]
}
