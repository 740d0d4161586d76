package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/minsum/minsum"
)

// progressInterval is also how long work may take without showing progress.
const progressInterval = 200 * time.Millisecond

// logInterval is the least time between lines of a log. It grows with the run, up to twenty times that.
const logInterval = 15 * time.Second

// progress keeps one line on a terminal up to date. Elsewhere it shows notes, and
// now and then a line on a search that has branched.
type progress struct {
	stderr io.Writer
	began  time.Time

	mutex    sync.Mutex
	text     string
	bar      *progressbar.ProgressBar // nil unless a line is shown
	expected time.Duration            // if known, the bar fills in that time
	// nextLog is how long after the start the next such line is due, unless there is a terminal.
	nextLog    time.Duration
	onTerminal bool
	// stop erases the line. Call it before printing anything else.
	stop func()
}

func startProgress(stderr io.Writer, text string) *progress {
	p := &progress{stderr: stderr, began: time.Now(), text: text, nextLog: logInterval, stop: func() {}}
	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		p.onTerminal = true
		p.drawOn(stderr)
	}
	return p
}

// logSoon has a run with a checkpoint show at once where it stands.
func (p *progress) logSoon(cmd *cobra.Command) {
	if cmd.Flags().Changed("checkpoint") {
		p.nextLog = 0
	}
}

func (p *progress) show(text string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.text = text
}

func (p *progress) follow(now minsum.Progress) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if now.Expected > 0 {
		p.expected = now.Expected
		p.erase()
	}
	p.text = now.String()
	if spent := time.Since(p.began); now.Open > 0 && !p.onTerminal && spent >= p.nextLog {
		fmt.Fprintln(p.stderr, "progress:", p.text)
		p.nextLog = spent + min(max(spent/8, logInterval), 20*logInterval)
	}
	if now.Note != "" {
		p.erase()
		fmt.Fprintln(p.stderr, "note:", withFlags(now.Note))
	}
}

func (p *progress) erase() {
	if p.bar != nil {
		_ = p.bar.Clear() // a broken terminal must not lose the result
		p.bar = nil
	}
}

func (p *progress) draw(terminal io.Writer) {
	const spinner, steps = -1, 100
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar == nil {
		length := spinner
		if p.expected > 0 {
			length = steps
		}
		p.bar = progressbar.NewOptions(length, progressbar.OptionSetWriter(terminal), progressbar.OptionSetWidth(10), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSpinnerType(14), progressbar.OptionSetSpinnerChangeInterval(0))
	}
	if p.bar.Describe(p.text); p.expected > 0 {
		_ = p.bar.Set(min(int(steps*time.Since(p.began)/p.expected), steps-1))
	} else {
		_ = p.bar.Add(1)
	}
}

func (p *progress) drawOn(terminal io.Writer) {
	stopping := make(chan struct{})
	var drawing sync.WaitGroup
	p.stop = sync.OnceFunc(func() {
		close(stopping)
		drawing.Wait()
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.erase()
	})
	drawing.Go(func() {
		ticker := time.NewTicker(progressInterval)
		defer ticker.Stop()
		for {
			select {
			case <-stopping:
				return
			case <-ticker.C:
				p.draw(terminal)
			}
		}
	})
}
