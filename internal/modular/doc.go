// Package modular is where work changes its field.
//
// Upward, a field that is too small to draw from is replaced by an extension:
// see Order, Irreducible and Supply.
//
// Downward, Q and number fields (a Domain) are replaced by word primes: fixed ones
// (Prime, Domain.Maps) where the answer is checked, and random ones (RandomPrime)
// where its error is bounded. There are two ways back. Lift repeats any computation
// for prime after prime, and combines the results. A System, for linear equations,
// factors once and finds the solution digit by digit.
package modular
