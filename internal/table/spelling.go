package table

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/edmonds/edmonds/internal/expr"
	"github.com/edmonds/edmonds/internal/fault"
)

// ErrComplex marks an imaginary number, in a field with no known root of −1.
var ErrComplex = errors.New("complex entry")

const (
	notInName    = `(^|[^\pL\pN_.])`
	signedNumber = `\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?)\s*`
)

// Programs spell some plain values as calls. These are the ways back.
var (
	modulePrefix = regexp.MustCompile(notInName + `(?:sp|sy|sym|sympy|np|numpy|math|fractions)\.(\pL)`)
	fractionCall = regexp.MustCompile(notInName + `(?:Rational|Fraction|QQ|mpq)[(\[]` + signedNumber + `,` +
		signedNumber + `[)\]]`)
	numberCall = regexp.MustCompile(notInName + `(?:S|sym|Integer|Rational|Fraction|ZZ|QQ|(?:u?int|float)\d+)\(` +
		signedNumber + `\)`)
	symbolCall = regexp.MustCompile(notInName + `(?:Symbol|var)\(['"]([\pL\pN_]+)['"]\)`)
	rootSign   = regexp.MustCompile(`√(\d+|\pL[\pL\pN_]*)`)

	prettySymbols = strings.NewReplacer("ⅈ", "(1i)", "ℯ^(", "exp(", "√(", "sqrt(")
	// Within one entry, MATLAB's .* is just *, and Julia's // is /. Mathematica's 1.*^3 is a number.
	operators = strings.NewReplacer(".*^", ".*^", ".*", "*", "./", "/", ".^", "^", " // ", "/")

	hexadecimal = regexp.MustCompile(notInName + `(0[xX][0-9a-fA-F]{1,16}|0b[01]{1,64})\b`)
	imaginary   = regexp.MustCompile(notInName + `((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(im|i|j)($|[^\pL\pN_^\[(])`)
	bareIm      = regexp.MustCompile(notInName + `im\b`)
	digitThenIm = regexp.MustCompile(`[\d.]im\b`)
)

// parseCell parses the cell at a place, and adds the size of its numbers to bits.
func (t *Table) parseCell(l *layout, place span, bits *int64) (cell Cell, err error) {
	cell = Cell{Offset: place.start, Text: t.of(place)}
	if l.spell != nil {
		if cell.Text, err = l.spell(place); err != nil {
			return cell, shifted(err, place.start)
		}
	}
	if strings.Trim(cell.Text, "0123456789-") != "" {
		cell.Text = t.respell(&cell)
	}
	cell.respelled = l.spell != nil || cell.Text != t.of(place)
	if l.spell == nil {
		cell.Text = withDecimalPoints(cell.Text)
	}
	if cell.Tree, err = t.opts.Grammar(cell.Text); err != nil {
		return cell, cell.place(err)
	}
	cell.Tree.Walk(func(n *expr.Node) { *bits += n.Cost() })
	if expr.OverBudget(*bits, int64(place.end)) {
		return cell, faultAt(place.start, fault.ErrTooLarge, "%s", expr.OverBudgetReason)
	}
	return cell, nil
}

// respell returns the cell's text in the grammar of package expr. Each step is
// guarded by a quick test, since few cells need any.
func (t *Table) respell(cell *Cell) string {
	text := cell.Text
	if strings.Contains(text, `<`) {
		return text // an element's notation is the field's own
	}
	if t.opts.Structural && IsNotFinite(text) {
		cell.notFinite = true
		return "1/2" // any number will do that is neither zero nor an integer
	}
	if strings.Contains(text, ".") && strings.ContainsAny(text, "pym") {
		text = modulePrefix.ReplaceAllString(text, "$1$2")
	}
	if strings.ContainsAny(text, "([") && strings.ContainsAny(text, "RFQSIZqtvy") {
		text = fractionCall.ReplaceAllString(text, "$1($2/($3))")
		text = numberCall.ReplaceAllString(text, "$1($2)")
		text = symbolCall.ReplaceAllString(text, "$1$2")
	}
	if strings.ContainsAny(text, "√ⅈ") || strings.Contains(text, "ℯ^(") {
		text = prettySymbols.Replace(rootSign.ReplaceAllString(text, "sqrt($1)"))
	}
	if strings.Contains(text, ".") && strings.ContainsAny(text, "*/^") || strings.Contains(text, " // ") {
		text = operators.Replace(text)
	}
	if t.opts.BitPatterns && strings.ContainsAny(text, "xXb") {
		text = replaceAll(hexadecimal, text, func(found []string) string { return found[1] + inDecimal(found[2]) })
	}
	if !t.opts.Commuting && strings.ContainsAny(text, "ij") {
		text = t.withUnit(text, cell)
	}
	return text
}

// withUnit replaces the i of 2i, 2j and 2im by the field's root of −1.
func (t *Table) withUnit(text string, cell *Cell) string {
	if t.juliaUnit {
		text = bareIm.ReplaceAllString(text, "${1}1im")
	}
	replace := func(found []string) string {
		if cell.unit = found[3]; strings.Trim(found[2], "0.eE+") == "" {
			return found[1] + "0" + found[4] // a complex type may hold real numbers
		}
		cell.imaginary = true
		return found[1] + found[2] + cmp.Or(t.opts.Unit, "<i>") + found[4]
	}
	// Matches do not overlap, so 1i+2i takes two passes.
	return replaceAll(imaginary, replaceAll(imaginary, text, replace), replace)
}

func replaceAll(pattern *regexp.Regexp, text string, replace func(groups []string) string) string {
	var b strings.Builder
	done := 0
	for _, at := range pattern.FindAllStringSubmatchIndex(text, expr.MaxTokens) {
		groups := make([]string, len(at)/2)
		for k := range groups {
			groups[k] = text[at[2*k]:at[2*k+1]]
		}
		b.WriteString(text[done:at[0]])
		b.WriteString(replace(groups))
		done = at[1]
	}
	return b.String() + text[done:]
}

func inDecimal(number string) string {
	n, _ := strconv.ParseUint(number, 0, 64) // the pattern has checked it
	return strconv.FormatUint(n, 10)
}

// withDecimalPoints turns each comma between two digits into a point, unless it
// is in an index, in an element, or among the arguments of a function.
func withDecimalPoints(text string) string {
	if !strings.Contains(text, ",") {
		return text
	}
	pointed := []byte(text)
	var lists []bool // for each open bracket, whether commas part a list in it
	for at := 0; at < len(text); at++ {
		inList := len(lists) > 0 && lists[len(lists)-1]
		switch c := text[at]; c {
		case '(', '[', '{':
			last, _ := utf8.DecodeLastRuneInString(text[:at])
			isCall := unicode.IsLetter(last) && !strings.HasSuffix(text[:at], "inv")
			lists = append(lists, inList || c != '(' || isCall)
		case ')', ']', '}':
			lists = lists[:max(0, len(lists)-1)]
		case '<':
			_, length := expr.CutElement(text[at:])
			at += max(0, length-1)
		case ',':
			if !inList && betweenDigits(text, at) {
				pointed[at] = '.'
			}
		}
	}
	return string(pointed)
}
