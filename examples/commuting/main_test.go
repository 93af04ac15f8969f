package main

func Example() {
	main()
	// Output:
	// x*(1 + y*x)^-1 = (1 + x*y)^-1*x holds at every size
	// (x + y)^2 = x^2 + 2*x*y + y^2 fails at size 2
	// (x*y - y*x)^2*z = z*(x*y - y*x)^2 fails at size 3
	//
	// [[1, x], [y, y*x]] has nc-rank 1; invertible: false
	// [[1, x], [y, x*y]] has nc-rank 2; invertible: true
	// [[0, x, y], [-x, 0, 1], [-y, -1, 0]] has nc-rank 3; invertible: true
}
