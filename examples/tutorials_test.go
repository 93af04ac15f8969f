// Package examples_test runs the tests of every tutorial from one binary.
//
// Go compiles generic code again for each program, so that is far quicker than testing
// them one by one. A single one is tested with go test ./examples/first.
package examples_test

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
)

func TestTutorials(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip(err)
	}
	// go test reuses a result until a folder that the test has read changes.
	if err := filepath.WalkDir("..", skipHidden); err != nil {
		t.Fatal(err)
	}
	programs := testutil.Must(filepath.Glob("*/main.go"))
	if len(programs) == 0 {
		t.Fatal("there is no tutorial")
	}
	// The go command sees the files in data, which is as deep as a tutorial and has no code.
	scratch, overlay := t.TempDir(), map[string]string{}
	for _, program := range programs {
		for name, source := range renamed(filepath.Dir(program)) {
			overlay[testutil.Must(filepath.Abs(filepath.Join("data", name)))] = write(t, scratch, name, source)
		}
	}
	settings := write(t, scratch, "overlay.json", testutil.Must(json.Marshal(map[string]any{"Replace": overlay})))
	// Without inlining and debug information, the tutorials compile in three quarters of the time.
	command := exec.CommandContext(t.Context(), "go", "test", "-v", "-vet=off", "-gcflags=-l -dwarf=false",
		"-overlay", settings, "./data")
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, program := range programs {
		if tutorial := filepath.Dir(program); !bytes.Contains(output, []byte("--- PASS: Example_"+tutorial+" ")) {
			t.Errorf("%s has no Example that checks its output", tutorial)
		}
	}
}

// renamed returns the files of a tutorial, with its name added to theirs, and to
// those of its declarations that another tutorial could have too.
func renamed(tutorial string) map[string][]byte {
	positions, files, own := token.NewFileSet(), map[string]*ast.File{}, map[string]bool{}
	for _, path := range testutil.Must(filepath.Glob(filepath.Join(tutorial, "*.go"))) {
		file := testutil.Must(parser.ParseFile(positions, path, nil, parser.ParseComments))
		files[tutorial+"_"+filepath.Base(path)] = file
		for _, name := range declared(file) {
			own[name] = name == "Example" || name != "_" && !token.IsExported(name)
		}
	}
	sources := map[string][]byte{}
	for name, file := range files {
		ast.Inspect(file, func(node ast.Node) bool {
			if identifier, ok := node.(*ast.Ident); ok && own[identifier.Name] {
				identifier.Name += "_" + tutorial
			}
			return true
		})
		file.Name.Name = "tutorials"
		var source bytes.Buffer
		testutil.Must(0, format.Node(&source, positions, file))
		sources[name] = source.Bytes()
	}
	return sources
}

// declared returns the names at the top level of a file.
func declared(file *ast.File) (names []string) {
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.File, *ast.GenDecl:
			return true
		case *ast.FuncDecl:
			if node.Recv == nil {
				names = append(names, node.Name.Name)
			}
		case *ast.TypeSpec:
			names = append(names, node.Name.Name)
		case *ast.ValueSpec:
			for _, name := range node.Names {
				names = append(names, name.Name)
			}
		}
		return false
	})
	return names
}

func write(t *testing.T, folder, name string, data []byte) (path string) {
	path = filepath.Join(folder, name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func skipHidden(_ string, entry fs.DirEntry, err error) error {
	if err == nil && entry.IsDir() && entry.Name() != ".." && strings.HasPrefix(entry.Name(), ".") {
		return fs.SkipDir
	}
	return err
}
