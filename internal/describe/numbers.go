package describe

import (
	"fmt"
	"strings"
)

// Numbers returns a list with spaces between its items, or the two ends of a long one.
func Numbers(values []int) string {
	const most = 24
	if n := len(values); n > most {
		return fmt.Sprintf("%s … %s (%d in all)", Numbers(values[:4]), Numbers(values[n-8:]), n)
	}
	return strings.Trim(fmt.Sprint(values), "[]")
}
