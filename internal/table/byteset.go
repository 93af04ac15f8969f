package table

// byteSet lets a scan pass quickly over the bytes that mean nothing to it.
type byteSet [256]bool

func newByteSet(members string) *byteSet {
	var set byteSet
	for _, c := range []byte(members) {
		set[c] = true
	}
	return &set
}

// distance returns how many bytes of text come before the first member.
func (set *byteSet) distance(text string) int {
	for at := range len(text) {
		if set[text[at]] {
			return at
		}
	}
	return len(text)
}
