package cli

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/minsum/minsum"
)

// progressInterval is also how long work may take without showing progress.
const progressInterval = 200 * time.Millisecond

// progress keeps one line on a terminal up to date. Elsewhere it shows nothing.
type progress struct {
	mutex sync.Mutex
	text  string
	// stop erases the line. Call it before printing anything else.
	stop func()
}

func startProgress(stderr io.Writer, text string) *progress {
	p := &progress{text: text, stop: func() {}}
	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		p.drawOn(stderr)
	}
	return p
}

func (p *progress) show(text string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.text = text
}

func (p *progress) follow(now minsum.Progress) { p.show(now.String()) }

func (p *progress) drawOn(terminal io.Writer) {
	stopping := make(chan struct{})
	var drawing sync.WaitGroup
	p.stop = sync.OnceFunc(func() {
		close(stopping)
		drawing.Wait()
	})
	drawing.Go(func() {
		ticker := time.NewTicker(progressInterval)
		defer ticker.Stop()
		bar := progressbar.NewOptions(-1, progressbar.OptionSetWriter(terminal),
			progressbar.OptionSpinnerType(14), progressbar.OptionSetSpinnerChangeInterval(0))
		for {
			select {
			case <-stopping:
				_ = bar.Clear() // a broken terminal must not lose the result
				return
			case <-ticker.C:
				p.mutex.Lock()
				text := p.text
				p.mutex.Unlock()
				bar.Describe(text)
				_ = bar.Add(1)
			}
		}
	})
}
