package ncrank

// LeapAfter makes dense searches leap after so many slow rounds, until restore is called.
func LeapAfter(rounds int) (restore func()) {
	previous := leapAfter
	leapAfter = func(int) int { return rounds }
	return func() { leapAfter = previous }
}
