package edmonds_test

import (
	"os"
	"os/exec"
	"path/filepath"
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

// The comments of the example give its output.
func TestReadmeExampleRuns(t *testing.T) {
	readme := strings.ReplaceAll(string(testutil.Must(os.ReadFile("README.md"))), "\r", "")
	_, rest, _ := strings.Cut(readme, "```go\n")
	example, _, _ := strings.Cut(rest, "```")
	want := ""
	for line := range strings.Lines(example) {
		_, comment, _ := strings.Cut(line, "// ")
		want += comment
	}
	program := "package main\n"
	for _, path := range []string{"context", "fmt", "log", module + "/field", module + "/matrix/matio", module + "/ncrank"} {
		program += "import \"" + path + "\"\n"
	}
	path := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(path, []byte(program+"func main() {\n"+example+"}\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := goCommand(t, "run", path); got != want || want == "" {
		t.Errorf("the example prints %q, and its comments say %q", got, want)
	}
}

func TestImportersGetOnlyWhatTheyUse(t *testing.T) {
	listing := goCommand(t, "list", "-f", "{{.ImportPath}} {{join .Deps \" \"}}",
		"./field/...", "./matrix/...", "./ncrank/...", "./wong", "./degdet", "./scaling", "./cat0", "./completion")
	for line := range strings.Lines(listing) {
		name, dependencies, _ := strings.Cut(strings.TrimPrefix(line, module+"/"), " ")
		unwanted := []string{"rapid", "go-cmp", "internal/planted", "internal/testutil", "x/term"}
		if name == "scaling" || name == "wong" {
			unwanted = append(unwanted, module+"/ncrank") // they run their own methods
		}
		if name != "scaling" {
			unwanted = append(unwanted, "gonum", "bigfloat")
		}
		if name != "matrix/matio" && name != "ncrank/freefield" && name != "completion" {
			unwanted = append(unwanted, "golang.org/x/text")
		}
		for _, dependency := range unwanted {
			if strings.Contains(dependencies, dependency) {
				t.Errorf("%s depends on %s", name, dependency)
			}
		}
	}
}
