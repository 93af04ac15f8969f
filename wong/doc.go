// Package wong computes the generalized Wong sequences of Ivanyos, Karpinski,
// Qiao and Santha, and tests with them whether a matrix has maximum rank.
package wong
