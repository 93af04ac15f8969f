package main

import (
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func Example() {
	main()
	// Output:
	// Scale, first matrix:  converged
	// Scale, second matrix: ill-conditioned at distance 1.50
	// plain float64 calls the second matrix regular: true
	// Decide, first matrix: regular true, proof checked true
	// Decide, second matrix: regular false, proof checked true
}

type point struct{ x, y float64 }

// readPicture returns the curves of a well-formed SVG, and its other lines.
func readPicture(t *testing.T, path string) (curves [][]point, rest []string) {
	t.Helper()
	data := must(os.ReadFile(path))
	var svg struct {
		Lines []struct {
			Points string `xml:"points,attr"`
		} `xml:"polyline"`
	}
	if err := xml.Unmarshal(data, &svg); err != nil || len(svg.Lines) != 3 {
		t.Fatalf("%s has %d curves, error %v", path, len(svg.Lines), err)
	}
	for _, line := range svg.Lines {
		var points []point
		for pair := range strings.FieldsSeq(line.Points) {
			var p point
			if _, err := fmt.Sscanf(pair, "%f,%f", &p.x, &p.y); err != nil || !(left <= p.x && p.x <= right && top <= p.y && p.y <= bottom) {
				t.Fatalf("%s: the point %q is not in the frame", path, pair)
			}
			points = append(points, p)
		}
		curves = append(curves, points)
	}
	for line := range strings.Lines(string(data)) {
		withoutPoints, _, _ := strings.Cut(line, "points=")
		rest = append(rest, strings.TrimSpace(withoutPoints))
	}
	return curves, rest
}

// The picture in the docs is the one that the program draws, to within a pixel,
// up to where rounding errors choose the path.
func TestPicture(t *testing.T) {
	*picture = filepath.Join(t.TempDir(), "convergence.svg")
	defer func() { *picture = "" }()
	main()
	drawn, drawnRest := readPicture(t, *picture)
	kept, keptRest := readPicture(t, filepath.Join("..", "..", "docs", "images", "convergence.svg"))
	if !slices.Equal(drawnRest, keptRest) {
		t.Error("the axes, labels or styles differ from those in the docs")
	}
	const reliable = 70
	for i, curve := range drawn {
		if math.Abs(float64(len(curve)-len(kept[i]))) > 1 {
			t.Fatalf("curve %d has %d points, and %d in the docs", i, len(curve), len(kept[i]))
		}
		for j, p := range curve[:min(len(curve), len(kept[i]), reliable)] {
			if q := kept[i][j]; math.Hypot(p.x-q.x, p.y-q.y) > 1 {
				t.Fatalf("curve %d, step %d is at %v, and at %v in the docs", i, j+1, p, q)
			}
		}
		if passes, want := curve[len(curve)-1].y > y(threshold), i != 1; passes != want {
			t.Errorf("curve %d ends below the threshold: %v", i, passes)
		}
	}
}
