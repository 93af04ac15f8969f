package main

import (
	"flag"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// parse sets the flags, which may stand anywhere before "--", and returns the
// operands.
func (cmd *command) parse(flags *flag.FlagSet, args []string) (operands []string, err error) {
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		if arg == "--" {
			operands = append(operands, args...)
			break
		}
		name, value, hasValue := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(arg, "-"), "-"), "=")
		defined := flags.Lookup(name)
		switch {
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			operands = append(operands, arg)
			continue
		case name == "help" || name == "h" && (!cmd.minusOperands || len(operands)+len(args) == 0):
			return nil, flag.ErrHelp
		case defined == nil && cmd.minusOperands:
			operands = append(operands, arg)
			continue
		case defined == nil:
			return nil, fmt.Errorf("%s has no flag %s", cmd.name, arg)
		case hasValue:
		case isSwitch(defined):
			value = "true"
		case len(args) == 0:
			return nil, fmt.Errorf("the flag -%s needs a value", name)
		default:
			value, args = args[0], args[1:]
		}
		if err := flags.Set(name, value); err != nil {
			return nil, &namedError{"-" + name, err}
		}
	}
	required := slices.DeleteFunc(slices.Clone(cmd.operands), func(name string) bool { return name[0] == '[' })
	switch most := len(cmd.operands); {
	case len(operands) < len(required):
		return nil, fmt.Errorf("%s needs %s", cmd.name, strings.Join(required[len(operands):], " and "))
	case len(operands) > most:
		return nil, fmt.Errorf("unexpected argument %q", operands[most])
	}
	return operands, nil
}

func isSwitch(f *flag.Flag) bool {
	value, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && value.IsBoolFlag()
}

func (cmd *command) usage() string {
	return strings.Join(slices.Concat([]string{"edmonds", cmd.name}, strings.Fields(cmd.flags), cmd.operands), " ")
}

func (cmd *command) printHelp(w io.Writer, flags *flag.FlagSet) {
	fmt.Fprintf(w, "usage: %s\n\n%s\n", cmd.usage(), strings.TrimSpace(cmd.help))
	if cmd.flags != "" {
		fmt.Fprint(w, "\nFlags, which may come before or after the rest:\n")
	}
	flags.VisitAll(func(f *flag.Flag) {
		value, usage := flag.UnquoteUsage(f)
		usage = strings.ReplaceAll(usage, "\n", "\n"+strings.Repeat(" ", 16))
		fmt.Fprintf(w, "  %-13s %s\n", "-"+f.Name+" "+value, usage)
	})
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, "Edmonds answers questions about matrices whose entries hold unknowns.\n\nCommands:\n")
	for _, name := range slices.Sorted(maps.Keys(commands)) {
		fmt.Fprintf(w, "  %s\n      %s\n", commands[name].usage(), commands[name].summary)
	}
	fmt.Fprint(w, `
Examples:
  echo '[[0, x, y], [-x, 0, 1], [-y, -1, 0]]' | edmonds rank -
  echo '[[1, x], [y, x*y]]' | edmonds rank -commute -

The exit status is 0 for yes, 1 for no, and 2 for bad input or no answer.
Run "edmonds help COMMAND" for more.
`)
}
