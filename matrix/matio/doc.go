// Package matio reads and writes matrices whose entries are linear in
// unknowns. Use it to get a [matrix.Space] from a file or a pasted text; to
// build one in code, use package matrix.
//
// [Read] tells the formats apart by their content, and unpacks gzip. Numbers are
// exact in all of them: 0.1 is one tenth. Where a reading is probably not what
// was meant, a note gives the cause and the cure; set Note in [Options] to hear it.
//
// # Text
//
// One row is on each line, with commas, semicolons, tabs or spaces between the
// entries, or the whole is in brackets, as a program writes or prints it:
//
//	 0,  x, y        [[0, x, y], [-x, 0, 1], [-y, -1, 0]]
//	-x,  0, 1        {{0, x, y}, {-x, 0, 1}, {-y, -1, 0}}
//	-y, -1, 0        A = [0 x y; -x 0 1; -y -1 0];
//
// The brackets may be inside any assignment, and any call that leaves the matrix
// as it is. A field or a shape that the call states is honoured. LaTeX, drawn
// brackets, and tables with labels are read too.
//
// An entry is a formula such as 2x - y/3 + 0.5. Variables are numbered in the
// order of their names, with numbers compared by value: x, x2, x10, y. Text
// that has two plausible readings is refused with [ErrAmbiguous]. [WriteText]
// writes any space over any field.
//
// # Files of numbers
//
// These hold numbers only, and [Entries] says which of them become variables:
//
//   - Matrix Market (Boisvert, Pozo and Remington), in coordinates or as an array,
//     of every number type and symmetry. [WriteMarket] writes it.
//   - SMS, of LinBox and SpaSM. [WriteSMS] writes it.
//   - MacKay's alist, for the parity checks of a code.
//   - Rutherford–Boeing and Harwell–Boeing (Duff, Grimes and Lewis), if assembled.
//   - A list of edges, on request.
//
// # Limits
//
// Past a limit, the error matches [matrix.ErrTooLarge].
//
//	rows, columns                  10,000,000 each
//	the same, written out in text  2,000,000 each
//	entries in a file of numbers   100,000,000
//	length of a text               128 MiB
//	digits in a number             20,000
//	exponent                       ±10,000
//	nested parentheses             5,000
//
// They apply to what a gzip file unpacks to. Such a file is also refused if it
// unpacks to much more than any real matrix does for its size.
//
// In the module, docs/formats.md has every rule and docs/limits.md every limit.
package matio
