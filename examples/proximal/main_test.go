package main

func Example() {
	main()
	// Output:
	// after 1000 sweeps: meet at km 2.0 of the north road
	// the rows span{(1, 0, 6), (0, 1, 6)}
	// vanish on span{(1, 0, 6), (0, 1, 6)}
	// so the nc-rank is 3 + 3 - 2 - 2 = 2
	// verified
}
