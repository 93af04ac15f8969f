package matrix

import (
	"slices"
	"strconv"
)

// A space stores one name for each variable, or nil for the default ones.

func checkVariable(variable, vars int) {
	if variable < 0 || variable >= vars {
		panic(failure(ErrShape, "variable %d of %d", variable, vars))
	}
}

func nameOf(variable, vars int, names []string) string {
	checkVariable(variable, vars)
	if names == nil {
		return "x" + strconv.Itoa(variable+1)
	}
	return names[variable]
}

// appendNames adds the name of every variable to list.
func appendNames(list []string, vars int, names []string) []string {
	for variable := range vars {
		list = append(list, nameOf(variable, vars, names))
	}
	return list
}

func sameNames(vars int, first, second []string) bool {
	for variable := range max(len(first), len(second)) {
		if nameOf(variable, vars, first) != nameOf(variable, vars, second) {
			return false
		}
	}
	return true
}

// ownNames returns a copy of names, if they are distinct and nonempty, and one for each variable.
func ownNames(names []string, vars int) ([]string, error) {
	if len(names) != vars {
		return nil, failure(ErrShape, "%d names for %d variables", len(names), vars)
	}
	seen := make(map[string]int, len(names))
	for variable, name := range names {
		if name == "" {
			return nil, failure(ErrShape, "variable %d has an empty name", variable)
		}
		if other, taken := seen[name]; taken {
			return nil, failure(ErrShape, "variables %d and %d are both named %q", other, variable, name)
		}
		seen[name] = variable
	}
	return slices.Clone(names), nil
}
