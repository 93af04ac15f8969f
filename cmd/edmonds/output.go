package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"

	"github.com/edmonds/edmonds/internal/describe"
	"github.com/edmonds/edmonds/internal/report"
)

// printJSON writes one value on one line.
func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// plural returns "1 variable" or "2 variables".
func plural(count int, noun string) string { return describe.Count(count, noun) }

// printable escapes what a terminal would not show as it is. Every text that
// may hold a user's words goes through it, or through report.Name.
func printable(text string) string { return report.Printable(text) }

// answer is what a command has found, in each form that a flag may ask for.
type answer struct {
	headline string // the first line of the text
	text     string // the other lines
	json     any
	save     func(io.Writer) error // writes the certificate
	draw     func(io.Writer) error // writes the picture
}

// detail returns one line of the text below a headline.
func detail(label, text string) string {
	if text == "" {
		return ""
	}
	return fmt.Sprintf("  %-10s %s\n", label+":", printable(text))
}

// outputFlags are -json, -cert and -svg. A path may be empty, or - for standard output.
type outputFlags struct {
	json                 bool
	certificate, picture string
}

func (o *outputFlags) addCertificateFlag(flags *flag.FlagSet) {
	const usage = "save the certificate, for verify, in the file `OUT`;\nwith -, print it instead of the answer"
	flags.StringVar(&o.certificate, "cert", "", usage)
}

// check finds out, before any long work, whether an output is going to fail, or
// to spoil the input or another output.
func (o *outputFlags) check(in *input) error {
	var printing []string
	if o.json {
		printing = append(printing, "-json")
	}
	for _, output := range [][2]string{{"-cert -", o.certificate}, {"-svg -", o.picture}} {
		if path := output[1]; path == "-" {
			printing = append(printing, output[0])
		} else if path != "" {
			if err := in.checkOutput(path); err != nil {
				return err
			}
		}
	}
	if len(printing) > 1 {
		return fmt.Errorf("%s and %s cannot both write to standard output", printing[0], printing[1])
	}
	if o.certificate != "" && o.picture != "" && replaceSameFile(o.certificate, o.picture) {
		return fmt.Errorf("-cert and -svg cannot both write %s", o.picture)
	}
	return nil
}

// deliver writes the files and prints the answer, as the flags ask.
func (o *outputFlags) deliver(in *input, a *answer) error {
	show := func(w io.Writer) error {
		if o.json {
			return printJSON(w, a.json)
		}
		_, err := io.WriteString(w, a.headline+"\n"+a.text)
		return err
	}
	for _, output := range []struct {
		path  string
		write func(io.Writer) error
	}{{o.certificate, a.save}, {o.picture, a.draw}} {
		switch output.path {
		case "":
		case "-":
			show = output.write
		default:
			in.progress.show("writing " + output.path)
			if !replacesFile(output.path) { // it may be the terminal
				in.progress.stop()
			}
			if err := writeFile(in.ctx, output.path, output.write); err != nil {
				return fmt.Errorf("%w (the answer was %s)", err, a.headline)
			}
		}
	}
	in.progress.stop()
	return show(in.stdout)
}
