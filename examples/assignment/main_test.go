package main

func Example() {
	main()
	// Output:
	// lathe    makes the flange  in 4 hours
	// mill     makes the gear    in 6 hours
	// drill    makes the bracket in 6 hours
	// grinder  makes the axle    in 5 hours
	// total: 21
	// machines: [1 1 3 3] jobs: [2 3 3 5]
	// verified: no plan is faster
}
