package table

import (
	"regexp"
	"strings"

	"github.com/edmonds/edmonds/internal/fault"
)

const functionName = `@?[\pL_][\pL\pN_]*(?:(?:\.|::|:-)[\pL_][\pL\pN_]*)*`

var (
	// A function or a type, with any parameters, and then a bracket.
	function = regexp.MustCompile(`^(` + functionName + `)!?(?:\{([\pL\pN_, {}]*)\})?([(\[])|` +
		`^(` + functionName + `)!? *([(\[{])`)
	// The type before the braces of C, Java and Go.
	arrayType   = regexp.MustCompile(`^(?:new )?(?:(?:\[\d*\])+[a-z]\w*|[a-z]\w*(?:\[\d*\])+) *\{`)
	elementType = regexp.MustCompile(`^(?:Any|Num|Sym|Real|Number|Bool|BigInt|BigFloat|Rational|(?:U?Int|Float|` +
		`ComplexF?)\d*)$`)
	// How the brackets after a name begin, if they hold more than an index or a formula.
	gridInCall     = regexp.MustCompile(`^\((?:[^\n]*?[(,=])?\s*[\[{]|^[\[{]\s*[\[{]|^\[[^\]]*[;\n]`)
	indexedName    = regexp.MustCompile(`^\w+\[\d+(?:, *\d+)*\]`)
	symbolicNumber = regexp.MustCompile(`^sym\(-?[\d./]+\)`)
	tupleOfRows    = regexp.MustCompile(`^\(\s*(?:[\[{]|\([^()]*,)`)
)

// cutFunction returns the name with which s begins, its type parameters, and
// the rest of s from the opening bracket on. The name is "" if there is none.
func (p *program) cutFunction(s span) (name, parameters string, rest span) {
	found := function.FindStringSubmatch(p.head(s))
	if found == nil {
		return "", "", s
	}
	return found[1] + found[4], found[2], span{s.start + len(found[0]) - 1, s.end}
}

// beginsGrid tells a value that holds a grid from the first cell of a table,
// such as a[1, 2] or cos(t).
func (p *program) beginsGrid(s span) bool {
	head := p.head(s)
	if strings.IndexAny(head, "[{") == 0 || tupleOfRows.MatchString(head) || arrayType.MatchString(head) {
		return true
	}
	name, _, rest := p.cutFunction(s)
	if name == "" || p.beginsWithDeclared(head) {
		return false
	}
	if index := indexedName.FindString(head); index != "" && len(index) < len(strings.TrimSpace(head)) {
		return false
	}
	if _, _, ok := p.cutRing(s); ok {
		return true
	}
	bracket, before := p.text[rest.start], p.text[rest.start-1]
	holdsGrid := gridInCall.MatchString(p.head(rest))
	if keepsMatrix(name) {
		isMacro := name[0] == '@' || before == '!'
		return holdsGrid || isMacro || bracket == '(' && before != ' ' && !symbolicNumber.MatchString(head)
	}
	_, isRing := p.ring(name, s.start)
	return before != ' ' && (holdsGrid || bracket == '[' && (isRing || elementType.MatchString(name)))
}

// beginsWithDeclared reports whether head begins with a declared variable that
// has an index. Otherwise QQ[1] or Int[1,2] would be a type and a grid.
func (p *program) beginsWithDeclared(head string) bool {
	for at, c := range head {
		if c != ']' {
			continue
		}
		if _, declared := p.directives.byName[head[:at+1]]; declared {
			return true
		}
	}
	return false
}

// cutRing reads a call that makes a ring and is itself applied, as GF(2) is in
// GF(2)([[1, 0]]). It returns the rest of s.
func (p *program) cutRing(s span) (r ring, rest span, ok bool) {
	name, _, rest := p.cutFunction(s)
	if name == "" || p.text[rest.start] != '(' {
		return r, s, false
	}
	end, err := p.closer(span{rest.start, min(s.end, s.start+longestStatement)})
	if err != nil || end+1 == s.end || p.text[end+1] != '(' && p.text[end+1] != '[' {
		return r, s, false
	}
	r, ok = p.ring(p.text[s.start:end+1], s.start)
	return r, span{end + 1, s.end}, ok
}

// value reads the grid with which s begins, inside any calls, and returns the
// rest of s.
func (p *program) value(s span, depth int) (rest span, err error) {
	const mostCalls = 8
	if depth > mostCalls {
		return s, faultAt(s.start, fault.ErrSyntax, "the matrix is inside more than %d calls", mostCalls)
	}
	s.start += max(0, len(arrayType.FindString(p.head(s)))-1)
	c := call{program: p, start: s.start, depth: depth}
	var parameters string
	if r, after, ok := p.cutRing(s); ok {
		s, err = after, c.over(r)
	} else if c.name, parameters, s = p.cutFunction(s); c.name != "" {
		err = c.checkName(s)
	}
	if err != nil {
		return s, err
	}
	if sizes := sizesIn(parameters); sizes != nil { // as in Julia's SMatrix{2,3}
		c.sizes, c.byColumns = sizes, true
	}
	isCall := p.text[s.start] == '(' && (c.start < s.start || !p.has(commas, p.inside(s))) ||
		c.name != "" && strings.HasPrefix(strings.Join(strings.Fields(p.head(s)), ""), "[{")
	if !isCall {
		if p.grid, rest, err = p.literal(s); err != nil {
			return s, err
		}
		return rest, c.applyShape()
	}
	end, err := p.closer(s)
	if err != nil {
		return s, err
	}
	return span{end + 1, s.end}, c.read(span{s.start + 1, end})
}

// inside returns what is in the brackets with which s begins, if they close.
func (p *program) inside(s span) span {
	end, _ := p.closer(s)
	return span{s.start + 1, max(end, s.start+1)}
}
