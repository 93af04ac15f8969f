package table

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

var (
	latexSymbols = map[string]string{
		`\cdot`: "*", `\times`: "*", `\ast`: "*", `\div`: "/", `\left`: "", `\right`: "", `\big`: "", `\bigl`: "",
		`\bigr`: "", `\Big`: "", `\Bigl`: "", `\Bigr`: "", `\displaystyle`: "", `\textstyle`: "", `\!`: "",
		`\,`: " ", `\;`: " ", `\:`: " ", `\ `: " ", `~`: " ", `\quad`: " ", `[`: "(", `]`: ")", `\{`: "(", `\}`: ")",
		`\ell`: " ℓ", `\hbar`: " ħ", `\epsilon`: " ϵ", `\varepsilon`: " ε", `\phi`: " ϕ", `\varphi`: " φ",
		`\vartheta`: " ϑ", `\varrho`: " ϱ", `\varsigma`: " ς",
	}
	latexFunctions = strings.Fields(`\sin \cos \tan \cot \sec \csc \sinh \cosh \tanh \coth \exp \log \ln
		\arcsin \arccos \arctan`)
	// These set a word upright, and so make it one name.
	latexWords = strings.Fields(`\mathrm \mathit \text \textrm \operatorname`)
	// These make another variable of a letter: \dot{x} becomes dot_x.
	latexAccents = strings.Fields(`\dot \ddot \hat \tilde \bar \vec \mathbf \boldsymbol \mathcal \mathsf`)
)

// fromLaTeX spells a LaTeX formula in the grammar of package expr. As in TeX,
// each letter is a variable of its own, so xy is a product.
func fromLaTeX(text string) (string, error) {
	r := latexReader{rest: text}
	formula := r.sequence("")
	return strings.TrimSpace(formula), r.err
}

type latexReader struct {
	rest  string
	depth int
	err   error
}

func (r *latexReader) fail(kind error, format string, args ...any) string {
	if r.rest = ""; r.err == nil {
		r.err = faultAt(0, kind, format, args...)
	}
	return ""
}

// peek returns the next command or character, after any space.
func (r *latexReader) peek() string {
	text := strings.TrimLeftFunc(r.rest, unicode.IsSpace)
	_, size := utf8.DecodeRuneInString(text)
	if strings.HasPrefix(text, `\`) {
		size = len(text) - len(strings.TrimLeftFunc(text[1:], isASCIILetter))
		size = min(max(size, 2), len(text))
	}
	return text[:size]
}

func (r *latexReader) next() string {
	token := r.peek()
	r.rest = strings.TrimLeftFunc(r.rest, unicode.IsSpace)[len(token):]
	return token
}

func isASCIILetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

// sequence reads up to a closing token, or "" for the end.
func (r *latexReader) sequence(closer string) string {
	var b strings.Builder
	for r.peek() != closer {
		if r.peek() == "" {
			return r.fail(fault.ErrSyntax, "a %q is missing from this entry", closer)
		}
		touching := !unicode.IsSpace(rune(r.rest[0]))
		afterDigit := b.Len() > 0 && isDigit(b.String()[b.Len()-1])
		piece := r.item()
		switch {
		case !touching:
			b.WriteByte(' ')
		case afterDigit && (piece == " i" || piece == " j"):
			piece = piece[1:] // an imaginary number, perhaps
		}
		if afterDigit && strings.HasPrefix(piece, " ((") && strings.Trim(piece, " ()/0123456789") == "" {
			return r.fail(fault.ErrAmbiguous, `a number before a fraction may be a sum or a product: write + or \cdot`)
		}
		b.WriteString(piece)
	}
	r.next()
	return b.String()
}

// item reads one token with its arguments. A factor begins with a space, which
// keeps it apart from the one before.
func (r *latexReader) item() string {
	const mostDepth = 100
	if r.depth++; r.depth > mostDepth {
		return r.fail(fault.ErrTooLarge, "the LaTeX is nested more than %d deep", mostDepth)
	}
	defer func() { r.depth-- }()
	token := r.next()
	first, _ := utf8.DecodeRuneInString(token)
	if symbol, ok := latexSymbols[token]; ok {
		if strings.TrimSpace(symbol) != "" && symbol[0] == ' ' {
			symbol += r.subscript()
		}
		return symbol
	}
	switch {
	case token == "{":
		return " (" + r.sequence("}") + ")"
	case token == "^":
		return "^(" + r.argument() + ")"
	case token == `\frac` || token == `\dfrac` || token == `\tfrac`:
		return " ((" + r.argument() + ")/(" + r.argument() + "))"
	case token == `\sqrt` && r.peek() == "[":
		r.next()
		degree := r.sequence("]")
		return " ((" + r.argument() + ")^(1/(" + degree + ")))"
	case token == `\sqrt`:
		return " sqrt(" + r.argument() + ")"
	case token == `\phantom` || token == `\hphantom` || token == `\hspace`:
		r.rawArgument()
		return ""
	case slices.Contains(latexFunctions, token):
		return r.function(token[1:])
	case slices.Contains(latexWords, token):
		return r.called(" " + strings.TrimSpace(r.rawArgument()) + r.subscript())
	case slices.Contains(latexAccents, token):
		inner := r.argument()
		if !isNumeral(inner) && !strings.ContainsAny(inner, " +-*/^()") {
			return r.called(" " + token[1:] + "_" + inner + r.subscript())
		}
		if strings.HasPrefix(token, `\math`) && isNumeral(inner) {
			return inner
		}
	case first == '\\' && expr.IsGreekName(token[1:]):
		return r.called(" " + greekLetter(token[1:]) + r.subscript())
	case unicode.IsLetter(first):
		return r.called(" " + token + r.subscript())
	case first != '\\':
		return token
	}
	if !isASCIILetter(rune(token[len(token)-1])) {
		token = expr.Excerpt(token)
	}
	return r.fail(fault.ErrSyntax, "the LaTeX command %s is not understood: write the entry without it", token)
}

// called joins a name to its argument in SymPy's f{\left(x\right)}, so that it is
// not taken for a product in silence.
func (r *latexReader) called(name string) string {
	if strings.HasPrefix(r.rest, `{\left(`) {
		return name + "(" + r.argument() + ")"
	}
	return name
}

func greekLetter(name string) string {
	if unicode.IsUpper(rune(name[0])) {
		return `\[Capital` + name + `]`
	}
	return `\[` + strings.ToUpper(name[:1]) + name[1:] + `]`
}

// argument reads a group in braces, or else one token.
func (r *latexReader) argument() string {
	switch r.peek() {
	case "", "}":
		return r.fail(fault.ErrSyntax, "a LaTeX command in this entry lacks its argument")
	case "{":
		piece := r.item()
		return strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(piece, " ("), ")"))
	}
	if first, _ := utf8.DecodeRuneInString(r.peek()); unicode.IsLetter(first) {
		return r.next() // without a subscript, which belongs to the whole
	}
	return strings.TrimSpace(r.item())
}

// rawArgument is argument without the translation.
func (r *latexReader) rawArgument() string {
	if token := r.next(); token != "{" {
		return token
	}
	end := closing(r.rest, '{', '}')
	if end < 0 {
		return r.fail(fault.ErrSyntax, `a "}" is missing from this entry`)
	}
	text := r.rest[:end]
	r.rest = r.rest[end+1:]
	return text
}

// closing returns the offset of the bracket that closes one before text, or −1.
func closing(text string, opener, closer byte) int {
	depth := 1
	for at := range len(text) {
		switch text[at] {
		case opener:
			depth++
		case closer:
			if depth--; depth == 0 {
				return at
			}
		}
	}
	return -1
}

// subscript reads any subscript, so that x_1 and x_{1} are one name.
func (r *latexReader) subscript() string {
	if r.peek() != "_" {
		return ""
	}
	r.next()
	index := strings.NewReplacer(`\mathrm`, "", `\text`, "", `\,`, "", "{", "", "}", "", `\`, "", " ", "").
		Replace(r.rawArgument())
	switch {
	case strings.Contains(index, ",") && strings.Trim(index, "0123456789,") == "":
		index = "{" + index + "}"
	case !expr.IsName("x_" + strings.ReplaceAll(index, ",", "_")):
		return r.fail(fault.ErrSyntax,
			"the subscript %s has more than letters and digits: rename it", expr.Excerpt(index))
	default:
		index = strings.ReplaceAll(index, ",", "_")
	}
	if r.rest != "" && isDigit(r.rest[0]) {
		return r.fail(fault.ErrAmbiguous, "a digit follows a subscript: put the whole subscript in braces")
	}
	return "_" + index
}

// function reads what follows \sin: any power, and a bracket or one symbol.
func (r *latexReader) function(name string) string {
	var power, argument string
	if r.peek() == "^" {
		if power = r.item(); strings.Contains(power, "-") {
			return r.fail(fault.ErrAmbiguous, `\%s^{-1} may be an inverse function or a reciprocal: write which`, name)
		}
	}
	if r.peek() == `\left` {
		r.next()
	}
	if r.peek() == "(" {
		argument = r.balanced()
	} else {
		braced := r.peek() == "{"
		argument = r.item()
		next := r.peek()
		ends := slices.Contains([]string{"", "+", "-", ")", "}", `\right`}, next) ||
			slices.Contains(latexFunctions, next)
		if !braced && !ends {
			return r.fail(fault.ErrAmbiguous,
				`it is not clear where the argument of \%s ends: put it in parentheses`, name)
		}
	}
	return " " + name + "(" + argument + ")" + power
}

// balanced reads from an opening parenthesis to the one that closes it.
func (r *latexReader) balanced() string {
	r.next()
	end := closing(r.rest, '(', ')')
	if end < 0 {
		return r.fail(fault.ErrSyntax, `a ")" is missing from this entry`)
	}
	inner := latexReader{rest: r.rest[:end], depth: r.depth}
	formula := inner.sequence("")
	r.rest, r.err = r.rest[end+1:], cmp.Or(r.err, inner.err)
	return formula
}
