package kernel

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
)

// The generator's modules must be fetched, so only CI runs this.
func TestAssemblyIsCurrent(t *testing.T) {
	if os.Getenv("EDMONDS_GENERATE") == "" {
		t.Skip("set EDMONDS_GENERATE=1 to run the assembly generator")
	}
	folder := t.TempDir()
	names := []string{"kernels_amd64.s", "kernels_amd64.go", "kernels_arm64.s"}
	for _, arguments := range [][]string{
		{".", "-pkg", "kernel", "-out", filepath.Join(folder, names[0]), "-stubs", filepath.Join(folder, names[1])},
		{"./neon", "-out", filepath.Join(folder, names[2])},
	} {
		command := exec.Command("go", append([]string{"run", "-C", "_asm"}, arguments...)...)
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
	}
	// The first line quotes the command, with its paths.
	body := func(path string) []byte {
		_, rest, _ := bytes.Cut(testutil.Must(os.ReadFile(path)), []byte("\n"))
		return rest
	}
	for _, name := range names {
		if !bytes.Equal(body(name), body(filepath.Join(folder, name))) {
			t.Errorf("%s is stale: run go generate ./internal/kernel", name)
		}
	}
}
