package linalg

// ForceDigits sets the rank from which lifting goes digit by digit, until restore is called.
func ForceDigits(rank int) (restore func()) {
	previous := digitsFrom
	digitsFrom = rank
	return func() { digitsFrom = previous }
}
