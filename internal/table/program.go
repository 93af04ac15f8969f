package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// program reads a matrix out of a few statements in some language. It knows no
// language, and has one rule: there is a single grid, and all that stands around
// it must either leave the matrix as it is, or state its field or its shape.
//
//	import sympy as sp                       a declaration
//	F = GF(2)                                a ring, which ring.go reads
//	A = sp.Matrix(F, 2, 2, [1, 0, 0, 1])     the grid in its calls: value.go and call.go
//	print(A.rank())                          a question about the matrix
//
// Anything else could change the meaning, and is refused.
type program struct {
	*Table
	grid     layout
	rings    map[string]ring // by the name that each was given
	latest   *ring           // the last one that has variables, which the grid may use
	passed   *ring           // the one that a call or a type states
	names    []string        // that stand for the matrix, or for an answer about it
	assigned map[string]span // the other statements before the grid, by the names that they set
}

const (
	longestStatement = 1000 // in bytes, but for the one with the grid
	mostStatements   = 100  // before the grid, and after it
)

var (
	prompt = regexp.MustCompile(`^(?:>{1,3}|\?|\$|(?:sage|[io]\d+ ):|(?:julia|gap|magma|octave:\d+)>|\(%[io]\d+\)|` +
		`(?:In|Out) ?\[\d+\](?://\w+)?(?::=|=|:))`)
	declaration = regexp.MustCompile(`^(?:(?:syms|@variables|@syms|import|from|using) [\pL\pN_ ,.*:()]+|` +
		`(?:[\pL\pN_, ()]+=\s*)?(?:\w+\.)?(?:var|symbols|Symbol|gens|library|with|init_printing)\([^()]*\):?|` +
		`clear(?: all)?|clc|restart:?)$`)
	identifier = regexp.MustCompile(`[\pL_][\pL\pN_]*`)
	quotation  = regexp.MustCompile(`"[^"{]*"|'[^'{]*'`)
	// What a system prints in answer to a question about the rank.
	answer = regexp.MustCompile(`^(?:(?:ans|o\d+)\s*=|\[1\])?\s*\d*$`)
)

// inProgram finds a matrix in brackets, with the statements around it.
func (t *Table) inProgram(body span) (l layout, found bool, err error) {
	if head := t.head(t.trim(body)); strings.HasPrefix(head, ">>>") || strings.HasPrefix(head, "sage:") {
		t.text = strings.NewReplacer("\n... ", "\n    ", "\n....:", "\n     ").Replace(t.text) // further prompts
	}
	p := &program{Table: t, rings: map[string]ring{}, assigned: map[string]span{}}
	for range mostStatements {
		statement, rest := p.nextStatement(body)
		target, value := p.cutAssignment(span{statement.start, body.end})
		if p.declares(statement, target, value) {
			body = rest
			continue
		}
		if hasWord(target) && strings.HasPrefix(p.of(statement), target+": [") && p.unpadded(rest) != "" {
			break // a title, such as "Units: [kg]"
		}
		if p.beginsGrid(value) {
			p.names = identifier.FindAllString(target, -1)
			return p.finish(value)
		}
		if target == "" || value.start >= statement.end {
			break
		}
		for _, name := range identifier.FindAllString(target, -1) {
			p.assigned[name] = statement
		}
		formula := p.text[value.start:statement.end]
		if err == nil && !hasWord(target) && strings.ContainsAny(formula, "[{") {
			err = faultAt(value.start, fault.ErrAmbiguous,
				"%s is not a matrix with its entries written out: paste the matrix that it gives",
				expr.Excerpt(formula))
		}
		body = rest
	}
	return l, err != nil, err
}

// nextStatement returns what comes after any prompt, up to a semicolon or the
// end of the line, and the rest of s.
func (p *program) nextStatement(s span) (statement, rest span) {
	s.start = s.end - len(strings.TrimLeftFunc(p.of(s), func(r rune) bool {
		return unicode.IsSpace(r) || r == ';' || r == '$'
	}))
	s = p.trim(span{s.start + len(prompt.FindString(p.head(s))), s.end})
	end := s.end
	if length := strings.IndexAny(p.of(s), ";\n"); length >= 0 {
		end = s.start + length
	}
	return p.trim(span{s.start, end}), span{end, s.end}
}

// cutAssignment splits s after the "A =", "A :=", "A <-" or "A:" with which it
// begins. The target is "" if there is none.
func (p *program) cutAssignment(s span) (target string, value span) {
	line, _, _ := strings.Cut(p.head(s), "\n")
	cut := func(at, length int) (string, span) { return line[:at], p.trim(span{s.start + at + length, s.end}) }
	name := identifier.FindString(line)
	if name == "" || !strings.HasPrefix(line, name) {
		return "", s
	}
	for at, depth := 0, 0; at < len(line) && (depth > 0 || !strings.ContainsRune(`;+-*/^"'`, rune(line[at]))); at++ {
		switch c := line[at]; {
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case depth > 0:
		case strings.HasPrefix(line[at:], ":=") || strings.HasPrefix(line[at:], "<-"):
			return cut(at, 2)
		case c == '=':
			return cut(at, 1)
		}
	}
	rest, hasColon := strings.CutPrefix(strings.TrimLeft(line[len(name):], " "), ":")
	if hasColon && strings.TrimSpace(rest) != "" {
		return cut(len(name), len(line)-len(rest)-len(name))
	}
	return "", s
}

// declares reports whether a statement only imports, names variables or defines
// a ring, and remembers the ring.
func (p *program) declares(statement span, target string, value span) bool {
	if len(p.of(statement)) > longestStatement {
		return false
	}
	if declaration.MatchString(p.of(statement)) {
		return true
	}
	if target == "" || value.start >= statement.end {
		return false
	}
	r, ok := p.ring(p.of(span{value.start, statement.end}), statement.start)
	if !ok {
		return false
	}
	names := identifier.FindAllString(target, -1)
	if r.polynomial {
		p.latest = &r
	} else {
		r.generators = append(r.generators, names[1:]...)
	}
	p.rings[names[0]] = r
	return true
}

// checkUnused refuses an earlier assignment to a name that s uses.
func (p *program) checkUnused(s span) error {
	if len(p.assigned) == 0 {
		return nil
	}
	isSeparator := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }
	for word := range strings.FieldsFuncSeq(p.of(s), isSeparator) {
		word = strings.TrimLeftFunc(word, unicode.IsDigit) // a coefficient, as in 2x
		if statement, ok := p.assigned[word]; ok {
			return faultAt(statement.start, fault.ErrAmbiguous,
				"%s gives %s a meaning that is not followed here: remove it, and write the values in the matrix",
				expr.Excerpt(p.of(statement)), word)
		}
	}
	return nil
}

// finish reads the value with the grid, and checks all that follows it.
func (p *program) finish(value span) (l layout, found bool, err error) {
	if err := p.checkUnused(value); err != nil {
		return l, true, err
	}
	rest, err := p.value(value, 0)
	if err == nil {
		err = p.checkQuestions(rest)
	}
	if p.stated = p.passed; p.passed == nil {
		p.stated = p.latest
	}
	return p.grid, true, err
}

// checkQuestions refuses all but questions about the matrix, and their answers.
func (p *program) checkQuestions(s span) error {
	asked := false
	for range mostStatements {
		statement, rest := p.nextStatement(s)
		switch text := p.of(statement); {
		case text == "" && rest.start == rest.end:
			return nil
		case len(text) <= longestStatement && p.isQuestion(statement):
			asked = asked || strings.Contains(strings.ToLower(text), "rank")
		case !asked || !answer.MatchString(text):
			return p.afterMatrix(span{statement.start, s.end})
		}
		s = rest
	}
	return p.afterMatrix(s)
}

// isQuestion reports whether a statement has nothing but the matrix and the
// functions that ask about it or show it, as in r = rank(A), or // MatrixForm.
func (p *program) isQuestion(statement span) bool {
	target, value := p.cutAssignment(statement)
	targets := identifier.FindAllString(target, -1)
	if slices.ContainsFunc(targets, func(name string) bool { return slices.Contains(p.names, name) }) {
		return false
	}
	text := strings.ReplaceAll(quotation.ReplaceAllString(p.of(value), ""), "//", " ")
	if strings.Trim(identifier.ReplaceAllString(text, ""), " \t.,:$()[]") != "" {
		return false
	}
	words := identifier.FindAllString(text, -1)
	for _, word := range words {
		if !slices.Contains(p.names, word) && !isQuestionName(word) {
			return false
		}
	}
	p.names = append(p.names, targets...)
	return len(words) > 0 || target == "" && (p.of(value) == "" || p.of(value) == ":")
}
