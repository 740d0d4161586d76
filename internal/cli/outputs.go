package cli

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/spec"
)

// outputFlags name the files to write about one clustering.
type outputFlags struct {
	certificate, instance, labels, scores, table, report string
	json                                                 bool
	// checkpoint is the one that holds the search, if any does.
	checkpoint *minsum.Checkpoint
}

func (f *outputFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.certificate, "certificate", "", "write the clustering and its proof to this `file`")
	f.registerViews(cmd)
}

// registerViews leaves out --certificate.
func (f *outputFlags) registerViews(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.instance, "instance", "", "write the problem in integers to this JSON `file`, for minsum-check")
	cmd.Flags().StringVar(&f.labels, "labels", "", "write each row's name, cluster and margin to this CSV `file`")
	cmd.Flags().StringVar(&f.scores, "scores", "", "write each row's score, and the columns that make an outlier far, to this CSV `file`")
	cmd.Flags().StringVar(&f.table, "table", "", "write the data, in its own format, with each row's cluster and score to this `file`")
	cmd.Flags().StringVar(&f.report, "report", "", "write a page with pictures to this HTML `file`")
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON in place of the summary")
}

// check takes the paths of the inputs. Some may be empty.
func (f *outputFlags) check(inputs ...string) error {
	if err := checkInputs(inputs...); err != nil {
		return err
	}
	return checkOutputs(inputs, f.certificate, f.instance, f.labels, f.scores, f.table, f.report)
}

// write writes each file asked for, even if another one fails.
func (f *outputFlags) write(r *minsum.Result) error {
	return errors.Join(
		writeProof(f.certificate, r.WriteCertificate, f.checkpoint),
		writeFile(f.instance, r.WriteInstance),
		writeFile(f.labels, r.WriteLabels),
		writeFile(f.scores, r.WriteScores),
		writeFile(f.table, r.WriteTable),
		writeFile(f.report, r.WriteReport),
	)
}

// verifyLine returns the command that confirms the certificate, if one was written.
func (f *outputFlags) verifyLine(cmd *cobra.Command, data string, r *minsum.Result, unwritten error) string {
	if f.certificate == "" || unwritten != nil {
		return ""
	}
	return verifyLine(cmd, data, f.certificate, r.Departures())
}

// writeInstanceJSON writes every weight and penalty, in the user's units.
func writeInstanceJSON(w io.Writer, in *spec.Instance) error {
	_, err := minsum.Export(context.Background(), w, minsum.NewProblem(in), minsum.ExportOptions{Format: minsum.ToJSON})
	return err
}
