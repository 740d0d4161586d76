package cli

import (
	"errors"
	"io"
	"sync"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/format"
)

// outputFlags name the files to write about one clustering.
type outputFlags struct {
	certificate, labels, report string
	json                        bool
}

func (f *outputFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.certificate, "certificate", "", "write the clustering and its proof to this JSON `file`")
	f.registerViews(cmd)
}

// registerViews leaves out --certificate.
func (f *outputFlags) registerViews(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.labels, "labels", "", "write each row's name, cluster and margin to this CSV `file`")
	cmd.Flags().StringVar(&f.report, "report", "", "write a page with pictures to this HTML `file`")
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON in place of the summary")
}

// check takes the paths of the inputs. The second may be empty.
func (f *outputFlags) check(data, second string) error {
	if data == stdinPath && second == stdinPath {
		return errors.New("only one input can come from stdin")
	}
	return checkOutputs([]string{data, second}, f.certificate, f.labels, f.report)
}

// write writes each file asked for, even if another one fails.
func (f *outputFlags) write(p *problem, c *spec.Certificate, r report.Result) error {
	margins := sync.OnceValue(r.Margins)
	return errors.Join(
		writeFile(f.certificate, func(w io.Writer) error { return format.WriteCertificate(w, format.NewDocument(p.data, c)) }),
		writeFile(f.labels, func(w io.Writer) error { return report.WriteLabels(w, r, margins(), p.data.RowNames, p.data.Kept) }),
		writeFile(f.report, func(w io.Writer) error { return report.WritePage(w, p.about((*problem).facts), r, margins()) }),
	)
}
