package main

func Example() {
	main()
	// Output:
	// nc-rank: 2
	// shrunk subspace: span{(1, 0, -1), (0, 1, -1)}
	// its image:       span{(1, 2, 1)}
	// witness of size: 1
	// verified: true
	// ncrank: invalid certificate: upper bound: subspaces of dimensions 2 and 1 bound the rank by 2, not 3
}
