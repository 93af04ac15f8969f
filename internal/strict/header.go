package strict

import "fmt"

// Header is how every stored result begins. A struct that is a file embeds it.
type Header struct {
	Format  string `stored:"optional"`
	Version int    `stored:"optional"`
}

// Open checks the syntax of a file, and that it has the named format in a
// version from 1 to latest. It reads the header alone, so that another format or
// a later version is named as such, and not by the first key that is unknown.
func Open(data []byte, format string, latest int) (d Document, version int, err error) {
	if d, err = Parse(data); err != nil {
		return d, 0, err
	}
	var header Header
	if err := (Rules{SkipUnknown: true}).Unmarshal(d, &header); err != nil {
		return d, 0, err
	}
	if header.Format != format {
		return d, 0, fmt.Errorf("the format is %.80q, not %q", header.Format, format)
	}
	if header.Version < 1 || header.Version > latest {
		known := "version 1"
		if latest > 1 {
			known = fmt.Sprintf("versions 1 to %d", latest)
		}
		return d, 0, fmt.Errorf("it has format version %d, and this library reads %s", header.Version, known)
	}
	return d, header.Version, nil
}
