package main

func Example() {
	main()
	// Output:
	// of [s i beta gamma k N], the data give [gamma]
	//   unseen changes: [[s, i, -beta, 0, -k, 0], [0, 0, beta, 0, 0, N]]
	// of [s i beta gamma k], the data give [gamma]
	//   unseen changes: [[s, i, -beta, 0, -k]]
	// of [s i beta gamma], the data give [s i beta gamma]
}
