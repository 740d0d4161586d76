package cli

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// junitFlag reports a command's run as one test, in the XML that CI systems read.
type junitFlag struct{ path string }

type junitSuite struct {
	XMLName  xml.Name  `xml:"testsuite"`
	Name     string    `xml:"name,attr"`
	Tests    int       `xml:"tests,attr"`
	Failures int       `xml:"failures,attr"`
	Errors   int       `xml:"errors,attr"`
	Seconds  float64   `xml:"time,attr"`
	Case     junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string      `xml:"classname,attr"`
	Name    string      `xml:"name,attr"`
	Seconds float64     `xml:"time,attr"`
	Failure *junitFault `xml:"failure"`
	Error   *junitFault `xml:"error"`
	Output  string      `xml:"system-out"`
}

type junitFault struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// register wraps the command's RunE. An undecided run is an error, and not a
// skipped test, which CI systems would show as green.
func (j *junitFlag) register(cmd *cobra.Command, tested *string) {
	cmd.Flags().StringVar(&j.path, "junit", "", "also write the result to this JUnit XML `file`")
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkOutputs(nil, j.path); err != nil {
			return err
		}
		var output, complaint strings.Builder
		began := time.Now()
		cmd.SetOut(io.MultiWriter(&output, cmd.OutOrStdout()))
		verdict := run(cmd, args)
		seconds := time.Since(began).Round(time.Millisecond).Seconds()
		suite := junitSuite{Name: cmd.CommandPath(), Tests: 1, Seconds: seconds}
		suite.Case = junitCase{Class: suite.Name, Name: *tested, Seconds: seconds, Output: output.String()}
		switch exitCodeOf(verdict, &complaint) {
		case exitDone:
		case exitRejected:
			suite.Failures, suite.Case.Failure = 1, &junitFault{"found a counterexample", output.String()}
		default:
			suite.Errors, suite.Case.Error = 1, &junitFault{strings.TrimSpace(complaint.String()), output.String()}
		}
		unwritten := writeFile(j.path, func(w io.Writer) error {
			text, err := xml.MarshalIndent(suite, "", "  ")
			_, failure := io.WriteString(w, xml.Header+string(text)+"\n")
			return errors.Join(err, failure)
		})
		if unwritten != nil {
			return unwritten
		}
		return verdict
	}
}
