package edmonds_test

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
)

const module = "github.com/edmonds/edmonds"

func goCommand(t *testing.T, arguments ...string) string {
	t.Helper()
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip(err)
	}
	var diagnostics strings.Builder
	command := exec.CommandContext(t.Context(), "go", arguments...)
	command.Stderr = &diagnostics
	output, err := command.Output()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", arguments[0], err, &diagnostics)
	}
	return string(output)
}

// The README shows the body of Example, with its output as comments.
func TestReadmeShowsTheCompiledExample(t *testing.T) {
	between := func(path, start, end string) string {
		_, rest, _ := strings.Cut(strings.ReplaceAll(string(testutil.Must(os.ReadFile(path))), "\r", ""), start)
		text, _, _ := strings.Cut(rest, end)
		return text
	}
	code, output := "", "\t// Output:\n"
	for line := range strings.Lines(between("README.md", "```go\n", "```")) {
		statement, comment, commented := strings.Cut(line, "// ")
		if code += "\t" + strings.TrimRight(statement, " \n") + "\n"; commented {
			output += "\t// " + comment
		}
	}
	if compiled := between("example_test.go", "func Example() {\n", "\n}\n") + "\n"; compiled != code+output {
		t.Errorf("the README has\n%s%s\nand the example is\n%s", code, output, compiled)
	}
}

func TestImportersGetOnlyWhatTheyUse(t *testing.T) {
	listing := goCommand(t, "list", "-f", "{{.ImportPath}} {{join .Deps \" \"}}",
		".", "./field/...", "./matrix/...", "./ncrank/...", "./wong", "./degdet/...", "./scaling/...", "./cat0",
		"./completion", "./symbolic")
	readers := []string{"matrix/matio", "ncrank/freefield", "completion", "symbolic", "degdet/pencil"}
	for line := range strings.Lines(listing) {
		name, dependencies, _ := strings.Cut(strings.TrimPrefix(line, module+"/"), " ")
		unwanted := []string{"rapid", "go-cmp", "internal/planted", "internal/testutil", "x/term"}
		if name == "scaling" || name == "wong" {
			unwanted = append(unwanted, module+"/ncrank") // they run their own methods
		}
		if !strings.HasPrefix(name, "scaling") {
			unwanted = append(unwanted, "gonum")
		}
		if name != "scaling/brascamplieb" {
			unwanted = append(unwanted, "bigfloat")
		}
		if !slices.Contains(readers, name) {
			unwanted = append(unwanted, "golang.org/x/text")
		}
		for _, dependency := range unwanted {
			if strings.Contains(dependencies, dependency) {
				t.Errorf("%s depends on %s", name, dependency)
			}
		}
	}
}
