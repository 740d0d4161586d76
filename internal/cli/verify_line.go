package cli

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/minsum/minsum"
)

// verifyLine returns the command that confirms a certificate: the problem flags
// that cmd was given, and one for each departure.
func verifyLine(cmd *cobra.Command, data, certificate string, departures []minsum.Departure) string {
	var problem cobra.Command
	new(problemFlags).register(&problem)
	words := []string{"minsum", "verify", data, certificate}
	add := func(name, value string) {
		flag := strings.Repeat("-", min(len(name), 2)) + name
		switch kind := problem.Flags().Lookup(name).Value.Type(); {
		case kind == "bool" && value == "true":
			words = append(words, flag)
		case kind == "bool":
			words = append(words, flag+"="+value)
		default:
			words = append(words, flag, value)
		}
	}
	priced := slices.ContainsFunc(departures, func(d minsum.Departure) bool { return strings.HasPrefix(d.Option, "penalty") })
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if problem.Flags().Lookup(flag.Name) == nil || flag.Name == "outliers" && priced {
			return
		}
		value := flag.Value.String()
		if _, isList := flag.Value.(pflag.SliceValue); isList {
			value = value[1 : len(value)-1] // it is a line of CSV in brackets
		}
		add(flag.Name, value)
	})
	for _, d := range departures {
		add(strings.ReplaceAll(d.Option, "_", "-"), d.Value)
	}
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

// plainWord matches what a POSIX shell leaves as it is.
var plainWord = regexp.MustCompile(`^[\pL\pN_./:%+-][\pL\pN_./:%+,=@-]*$`)

// printVerifyLine prints a command on one line, so that it can be copied.
func printVerifyLine(cmd *cobra.Command, line string) {
	if line != "" {
		fmt.Fprintf(cmd.OutOrStdout(), "\n%-*s%s\n", factIndent, "To verify", printable(line))
	}
}
