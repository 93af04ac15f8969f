package main

func Example() {
	main()
	// Output:
	// structural rank: 7 of 7
	// true rank: 6 of 7
	//   redundant: balance at a
	//   redundant: balance at b
	//   redundant: balance at c
	//   undetermined: va
	//   undetermined: vb
	//   undetermined: vc
	// with a ground: 7 of 7
}
