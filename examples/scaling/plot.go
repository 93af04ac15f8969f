package main

import (
	"fmt"
	"math"
	"strings"
)

// A curve is the distance to doubly stochastic after each step.
type curve struct {
	name, colour string
	dashed       bool
	distances    []float64
}

// The frame of the plot, and the powers of ten at its top and bottom.
const (
	left, right, top, bottom = 76, 690, 48, 350
	highest, lowest          = 2, -14
)

func x(step int) float64 { return left + (right-left)*float64(step)/steps }

func y(distance float64) float64 {
	return top + (bottom-top)*(highest-math.Log10(distance))/(highest-lowest)
}

// plot returns an SVG of the curves, on a logarithmic scale.
func plot(curves []curve) string {
	var svg strings.Builder
	put := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	const title = "Operator scaling of a regular and a singular 3×3 matrix"

	put(`<svg xmlns="http://www.w3.org/2000/svg" width="720" height="404" viewBox="0 0 720 404" font-family="sans-serif" font-size="13" fill="#222">`)
	put(`<title>%s</title>`, title)
	put(`<rect width="720" height="404" fill="#fff"/>`)
	put(`<text x="%d" y="28" font-size="16">%s</text>`, left, title)
	for power := highest; power >= lowest; power -= 2 {
		level := y(math.Pow10(power))
		put(`<path d="M%d %.1fH%d" stroke="#e6e6e6"/>`, left, level, right)
		put(`<text x="%d" y="%.1f" text-anchor="end">1e%d</text>`, left-8, level+4, power)
	}
	for step := 0; step <= steps; step += 20 {
		put(`<path d="M%.1f %dv5" stroke="#222"/>`, x(step), bottom)
		put(`<text x="%.1f" y="%d" text-anchor="middle">%d</text>`, x(step), bottom+20, step)
	}
	put(`<path d="M%d %dV%dH%d" fill="none" stroke="#222"/>`, left, top, bottom, right)
	put(`<text x="%d" y="%d" text-anchor="middle">normalisations</text>`, (left+right)/2, bottom+42)
	put(`<text transform="translate(18 %d) rotate(-90)" text-anchor="middle">distance to doubly stochastic</text>`, (top+bottom)/2)
	put(`<path d="M%d %.1fH%d" stroke="#222" stroke-dasharray="1 3"/>`, left, y(threshold), right)
	put(`<text x="%.1f" y="%.1f">Algorithm G accepts below 1/12n</text>`, x(30), y(threshold)+22)

	for i, c := range curves {
		style := fmt.Sprintf(`fill="none" stroke="%s" stroke-width="2.5"`, c.colour)
		if c.dashed {
			style += ` stroke-dasharray="6 4"`
		}
		var points []string
		for j, distance := range c.distances {
			if j == steps || y(distance) > bottom {
				break
			}
			points = append(points, fmt.Sprintf("%.1f,%.1f", x(j+1), y(distance)))
		}
		put(`<polyline %s points="%s"/>`, style, strings.Join(points, " "))
		level := y(1e-11) - 2*float64(i)*(y(0.1)-y(1))
		put(`<path d="M%.1f %.1fh30" %s/>`, x(55), level, style)
		put(`<text x="%.1f" y="%.1f">%s</text>`, x(55)+38, level+4, c.name)
	}
	put(`</svg>`)
	return svg.String()
}
