// Package matio reads and writes matrices whose entries are linear in
// unknowns. Use it to get a [matrix.Space] from a file or a pasted text; to
// build one in code, use package matrix.
//
// [Read] tells the two formats apart by their content. Numbers are exact in
// both: 0.1 is one tenth.
//
// # Text
//
// One row is on each line, with commas, semicolons, tabs or spaces between the
// entries, or the whole is in the brackets of Python, Sage, Mathematica, MATLAB
// or Julia:
//
//	 0,  x, y        [[0, x, y], [-x, 0, 1], [-y, -1, 0]]
//	-x,  0, 1        {{0, x, y}, {-x, 0, 1}, {-y, -1, 0}}
//	-y, -1, 0        A = [0 x y; -x 0 1; -y -1 0];
//
// An entry is a formula such as 2x - y/3 + 0.5. Variables are numbered in the
// order of their names, with numbers compared by value: x, x2, x10, y. Text
// that has two plausible readings is refused with [ErrAmbiguous]. [WriteText]
// writes any space over any field.
//
// # Matrix Market
//
// The exchange format of Boisvert, Pozo and Remington holds numbers only, and
// [Entries] says which of them become variables. Coordinate and array files of
// every number type and symmetry are read, and [WriteMarket] writes them.
//
// # Limits
//
// Past a limit, the error matches [matrix.ErrTooLarge].
//
//	rows, columns                  10,000,000 each
//	the same, written out in text  2,000,000 each
//	entries in Matrix Market       100,000,000
//	length of a text               128 MiB
//	digits in a number             20,000
//	exponent                       ±10,000
//	nested parentheses             5,000
//
// In the module, docs/formats.md has every rule and docs/limits.md every limit.
package matio
