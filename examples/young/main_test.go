package main

func Example() {
	main()
	// Output:
	// 1/2, 3/4, 3/4: 0.877382675 ≤ C ≤ 0.877382675
	//   Beckner's formula: 0.877382675
	//   a for f over a for g: 0.750000
	//   map 0 becomes (1.0000, 0.0000)
	//   map 1 becomes (0.5774, 0.8165)
	//   map 2 becomes (0.5774, -0.8165)
	// 1, 1/2, 1/2: 1.000000000 ≤ C ≤ 1.000000000
	//   critical: [span{(0, 1)}]
	// 1.000001, 0.5, 0.499999: infinite: the images of span{(0, 1)} are too small
	// 1/2, 1/2, 1/2: infinite: Σ p·rows − n is -1/2, not 0
}
