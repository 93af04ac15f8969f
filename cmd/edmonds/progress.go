package main

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

// progressDelay is how long work must last before it shows.
const progressDelay = time.Second

// progress keeps one line on a terminal up to date. Elsewhere it shows nothing.
type progress struct {
	stderr io.Writer
	began  time.Time

	mu      sync.Mutex
	timer   *time.Timer
	text    string
	width   int // of what is on the screen
	stopped bool
}

func startProgress(c *console) *progress {
	p := &progress{stderr: c.stderr, began: time.Now()}
	if c.terminal {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.timer = time.AfterFunc(progressDelay, p.draw)
	}
	return p
}

// show says what is being done. An empty text shows nothing.
func (p *progress) show(text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.text = printable(text)
}

func (p *progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.stopped {
		return
	}
	p.erase()
	if p.text != "" {
		// A line that wraps could not be erased.
		line := fmt.Sprintf("%.68s (%s)", p.text, time.Since(p.began).Round(time.Second))
		fmt.Fprint(p.stderr, line)
		p.width = utf8.RuneCountInString(line)
	}
	p.timer.Reset(250 * time.Millisecond)
}

func (p *progress) erase() {
	if p.width > 0 {
		fmt.Fprintf(p.stderr, "\r%s\r", strings.Repeat(" ", p.width))
		p.width = 0
	}
}

// print writes a message that stays.
func (p *progress) print(message string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	fmt.Fprint(p.stderr, message)
}

// stop erases the line for good. Call it before printing the answer.
func (p *progress) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	if p.stopped = true; p.timer != nil {
		p.timer.Stop()
	}
}
