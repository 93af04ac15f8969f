package main

func Example() {
	main()
	// Output:
	// one banana: 9 bars, rank 9, internal motions: 0
	//   any one of these can go: []
	// the double banana: 18 bars, rank 17, internal motions: 1
	//   any one of these can go: [ab aN aS bc bN bS ca cN cS de dN dS ef eN eS fd fN fS]
	// with a bar between the halves: 19 bars, rank 18, internal motions: 0
	//   any one of these can go: [ab aN aS bc bN bS ca cN cS de dN dS ef eN eS fd fN fS]
}
