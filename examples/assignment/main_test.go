package main

func Example() {
	main()
	// Output:
	// lathe    makes the flange  in 4 hours
	// mill     makes the gear    in 6 hours
	// drill    makes the bracket in 6 hours
	// grinder  makes the axle    in 5 hours
	// total: 21
	// machines: [4 3 5 6] jobs: [-1 1 0 3]
	// verified: no plan is faster
	//
	// only two jobs:
	// lathe    makes the axle    in 3 hours
	// mill     makes the bracket in 5 hours
	// total: 8
	//
	// the mill and the drill are left with brackets alone:
	// [mill drill] can make only [bracket]
	// lathe    makes the flange  in 4 hours
	// mill     makes the bracket in 5 hours
	// grinder  makes the axle    in 5 hours
	// total: 14
}
