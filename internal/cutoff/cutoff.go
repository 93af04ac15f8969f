// Package cutoff holds thresholds that tests force to extremes from outside the package
// that uses them. With a hook in a test file, go test would compile that package twice.
package cutoff

// DigitsFrom is the rank from which lifting digit by digit beats more primes.
var DigitsFrom = 12

// LeapAfter gives the slow rounds of a Wong sequence that cost about a fifth of a leap.
var LeapAfter = func(rows int) int { return max(24, rows/32) }
