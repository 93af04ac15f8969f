package table

import (
	"regexp"
	"slices"
	"strings"
)

// No list could name all the functions that change a matrix, such as transpose,
// toeplitz or DiagonalMatrix. So a function is harmless only if its name is made
// of the words below, as ImmutableDenseMatrix, csr_matrix and MatrixRank are.
var (
	// A call around the grid has one of these, which make or show a matrix.
	wrapperWords = strings.Fields(`matrix mat array tensor sym dense sparse frame constant rbind asarray asmatrix
		dmatrix smatrix mmatrix sarray rank print println pprint show display disp`)
	// A call after the grid has one of these, which ask about it.
	questionWords = strings.Fields(`rank print println pprint show display disp form det determinant rref
		nullspace null kernel ker nullity echelon shape size qr`)
	// Either may also have these, which say how it is stored.
	storageWords = strings.Fields(`as new from make to row rows list slice data domain immutable mutable static form
		csr csc coo lil dok fmpz fmpq int integer long float double rational xd xf xi d f space left right`)
	modules = strings.Fields(`np numpy linalg la sp sym sympy scipy torch LinearAlgebra console log`)

	// Keyword arguments that say how a matrix is stored, and not what it is.
	storageKeywords = strings.Fields(`sparse immutable mutable copy order ndmin subok device requires_grad grad_fn
		implementation readonly evaluate fmt format name`)

	nameWord = regexp.MustCompile(`\p{Lu}+\p{Ll}*|\p{Ll}+`)
)

// isMadeOf reports whether a name has one of the required words, and besides
// them only optional words and those about storage.
func isMadeOf(name string, required, optional []string) (found bool) {
	for _, word := range nameWord.FindAllString(name, -1) {
		word = strings.ToLower(word)
		if slices.Contains(required, word) {
			found = true
		} else if !slices.Contains(optional, word) && !slices.Contains(storageWords, word) {
			return false
		}
	}
	return found
}

// keepsMatrix reports whether a function, with any module before it, gives the
// matrix that it is given, or its rank.
func keepsMatrix(function string) bool {
	return isMadeOf(function[strings.LastIndexAny(function, ".:")+1:], wrapperWords, nil)
}

// isQuestionName reports whether a function or a module only asks about a matrix.
func isQuestionName(name string) bool {
	return slices.Contains(modules, name) || isMadeOf(name, questionWords, wrapperWords)
}
