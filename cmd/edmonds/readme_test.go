package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/internal/testutil"
)

func TestTheCommandsOfTheReadme(t *testing.T) {
	const tanks, heater = "../../examples/data/tanks.txt", "../../examples/data/heater.csv"
	proof, picture := filepath.Join(t.TempDir(), "proof.json"), filepath.Join(t.TempDir(), "blocks.svg")
	edmonds(t, "", "rank", "-commute", "-cert", proof, tanks).expect(t, 0, "rank 1\n")
	edmonds(t, "", "verify", tanks, proof).expect(t, 0, "verified: rank 1\n")
	edmonds(t, "", "rank", tanks).expect(t, 0, "nc-rank 2\n")
	edmonds(t, "", "blocks", "-entries", "generic", "-svg", picture, heater).expect(t, 0, "nc-rank 6\n")

	drawn := string(testutil.Must(os.ReadFile(picture)))
	if !strings.Contains(drawn, ">electric power<") {
		t.Error("the name of a row is cut short or quoted")
	}
	shown := string(testutil.Must(os.ReadFile("../../docs/images/blocks.svg")))
	if strings.ReplaceAll(shown, "\r", "") != drawn {
		t.Error("docs/images/blocks.svg is not what the command draws")
	}
}
