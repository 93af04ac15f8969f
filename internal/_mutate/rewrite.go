package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"regexp"
	"slices"
	"strings"
)

const hookPath = "github.com/edmonds/edmonds/internal/_mutate/hook"

// A refusal is one condition under which a verifier fails.
type refusal struct {
	place   token.Position
	within  string // the function
	text    string
	outcome int
}

// An insertion puts text before a byte of the source. None has a line break, so
// that the lines of a mutated file are those of the original.
type insertion struct {
	offset int
	text   string
}

// A rewriter mutates files, and numbers their refusals.
type rewriter struct {
	refusals []refusal

	files      token.FileSet
	source     []byte
	within     string
	insertions []insertion
}

// rewrite returns a file in which the refusals of the named functions, or of all
// if there are no names, can be switched off.
func (r *rewriter) rewrite(path string, names []string) (mutated []byte, err error) {
	if r.source, err = os.ReadFile(path); err != nil {
		return nil, err
	}
	file, err := parser.ParseFile(&r.files, path, r.source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	r.insertions = nil
	r.insert(file.Name.End(), fmt.Sprintf("; import mutationHook %q", hookPath))
	for _, declaration := range file.Decls {
		function, ok := declaration.(*ast.FuncDecl)
		if !ok || names != nil && !slices.Contains(names, function.Name.Name) {
			continue
		}
		if strings.HasPrefix(function.Name.Name, "Verify") && function.Type.Results.NumFields() == 1 {
			r.insert(function.Body.Lbrace+1, "return mutationHook.Run(func() "+r.text(function.Type.Results)+" {")
			r.insert(function.Body.Rbrace, "})")
		}
		r.within = function.Name.Name
		r.function(function.Type, function.Body)
	}
	slices.SortStableFunc(r.insertions, func(a, b insertion) int { return cmp.Compare(a.offset, b.offset) })
	done := 0
	for _, next := range r.insertions {
		mutated = append(append(mutated, r.source[done:next.offset]...), next.text...)
		done = next.offset
	}
	return append(append(mutated, r.source[done:]...), "\nvar _ = mutationHook.Run\n"...), nil
}

func (r *rewriter) insert(at token.Pos, text string) {
	r.insertions = append(r.insertions, insertion{r.files.Position(at).Offset, text})
}

func (r *rewriter) text(n ast.Node) string {
	return string(r.source[r.files.Position(n.Pos()).Offset:r.files.Position(n.End()).Offset])
}

// function marks the refusals of a function whose last result is an error or a bool.
func (r *rewriter) function(signature *ast.FuncType, body *ast.BlockStmt) {
	result := ""
	if results := signature.Results; results != nil {
		result = r.text(results.List[len(results.List)-1].Type)
	}
	ast.Inspect(body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			r.function(n.Type, n.Body)
			return false
		case *ast.IfStmt:
			if r.fails(n.Body.List, result) {
				r.alternatives(n.Cond)
			}
		case *ast.SwitchStmt:
			for _, statement := range n.Body.List {
				if clause := statement.(*ast.CaseClause); n.Tag == nil && r.fails(clause.Body, result) {
					for _, condition := range clause.List {
						r.alternatives(condition)
					}
				}
			}
		case *ast.ReturnStmt:
			if len(n.Results) > 0 && operation(n.Results[0], token.LAND) != nil {
				r.requirements(n.Results[0])
			}
		}
		return true
	})
}

// fails reports whether statements end by returning false or an error. A call of
// a further check is neither.
func (r *rewriter) fails(statements []ast.Stmt, result string) bool {
	if len(statements) == 0 {
		return false
	}
	last, ok := statements[len(statements)-1].(*ast.ReturnStmt)
	if !ok || len(last.Results) == 0 {
		return false
	}
	value := last.Results[len(last.Results)-1]
	if call, ok := value.(*ast.CallExpr); ok && furtherCheck.MatchString(r.text(call.Fun)) {
		return false
	}
	denies := r.text(last.Results[0]) == "false" || r.text(value) == "false"
	return denies || result == "error" && r.text(value) != "nil"
}

var furtherCheck = regexp.MustCompile(`(?i)(^|\.)(check|verify|require|force|outcome)`)

// operation returns e if it applies the operator, and otherwise nil.
func operation(e ast.Expr, operator token.Token) *ast.BinaryExpr {
	if binary, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && binary.Op == operator {
		return binary
	}
	return nil
}

// alternatives marks each way in which a condition can be true: a, b and c in a || x && (b || c).
func (r *rewriter) alternatives(e ast.Expr) {
	if or := operation(e, token.LOR); or != nil {
		r.alternatives(or.X)
		r.alternatives(or.Y)
	} else if and := operation(e, token.LAND); and != nil && operation(and.Y, token.LOR) != nil {
		r.alternatives(and.Y)
	} else {
		r.mark(e, "")
	}
}

// requirements marks each way in which a && b && … can be false.
func (r *rewriter) requirements(e ast.Expr) {
	if and := operation(e, token.LAND); and != nil {
		r.requirements(and.X)
		r.requirements(and.Y)
	} else {
		r.mark(e, "!")
	}
}

// mark makes e a refusal, or its negation if not is "!".
func (r *rewriter) mark(e ast.Expr, not string) {
	r.insert(e.Pos(), fmt.Sprintf("%smutationHook.Refuses(%d, %s(", not, len(r.refusals), not))
	r.insert(e.End(), "))")
	text := strings.Join(strings.Fields(r.text(e)), " ")
	r.refusals = append(r.refusals, refusal{place: r.files.Position(e.Pos()), within: r.within, text: text})
}
