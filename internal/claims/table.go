package claims

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/minsum/minsum/internal/prepare/labels"
)

var (
	// claimWord finds text that speaks of a cost, a bound or optimality.
	claimWord = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)cost|objective|bound(s|\b|_)|optim[au]|(\b|_)(gap|ratio|status|lb|ub|obj|opt)(\b|_)`)
	})
	// statement finds a key and its value, as in "lower bound = 15" or "cost,3".
	statement = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(\pL[\pL\d_ -]*?)"?(?:\s*[:=]\s*"?([^\s,;|"]+)|[\s,;|"]+(-?[\d.][^\s,;|"]*|(?i:true|false|yes|no|optimal)\b))`)
	})
)

// ReadTable finds the claims in a file of labels that is not JSON: in comments,
// titles and footers such as "cost: 3", and in columns headed like a claim. The
// words that the user's data has too, as its rows' names or its headings, claim
// nothing. A line that speaks of a claim in another form becomes an unknown key.
func ReadTable(text string, dataWords, ignored []string) Object {
	o, ofData := Object{}, map[string]bool{}
	for _, word := range dataWords {
		ofData[word] = true
	}
	var headings []string
	for line := range strings.Lines(strings.TrimPrefix(text, "\uFEFF")) {
		line = strings.TrimSpace(line)
		cells := cellsOf(line)
		isRemark := strings.HasPrefix(line, "#") || len(cells) > 0 && strings.ContainsAny(cells[0], ":=") && !ofData[cells[0]]
		speaks := slices.ContainsFunc(cells, func(cell string) bool { return !ofData[cell] && speaksOfClaim(cell) })
		switch {
		case !isRemark && len(cells) == len(headings) && !slices.Equal(cells, headings) && (len(cells) == 0 || !speaksOfClaim(cells[0]) || ofData[cells[0]]):
			for column, heading := range headings {
				if !ofData[heading] && speaksOfClaim(heading) {
					o.addText(heading, cells[column], ignored)
				}
			}
		case !isRemark && len(cells) > 1 && (!statement().MatchString(line) || slices.ContainsFunc(cells, labels.IsHeading)):
			if speaks {
				headings = cells
			}
		case speaks:
			o.addLine(line, ignored)
		}
	}
	for name, fields := range o {
		// A column with a value for each row says something else than its heading.
		if len(fields) > 1 && slices.Contains(headings, fields[0].key) && !slices.ContainsFunc(fields, func(f field) bool { return f.key != fields[0].key }) {
			o[name+" of each row"] = fields
			delete(o, name)
		}
	}
	return o
}

func speaksOfClaim(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r >= 'A' }) && claimWord().MatchString(text)
}

func cellsOf(line string) []string {
	at := strings.IndexAny(line, ",;\t|")
	if at < 0 {
		return strings.Fields(line)
	}
	if !strings.Contains(line, `"`) {
		return strings.Split(line, line[at:at+1])
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes = rune(line[at]), true
	cells, _ := reader.Read() // with lazy quotes, any line is a record
	return cells
}

func (o Object) addLine(line string, ignored []string) {
	for _, match := range statement().FindAllStringSubmatch(line, -1) {
		o.addText(match[1], match[2]+match[3], ignored)
	}
	if rest := strings.Trim(statement().ReplaceAllString(line, ""), "#,;|\t \"()."); speaksOfClaim(rest) {
		o.addText(rest, "true", ignored)
	}
}

// addText takes a value that is not in JSON, and passes over a repeat.
func (o Object) addText(key, value string, ignored []string) {
	key, value = strings.TrimSpace(key), strings.TrimSpace(value)
	if _, err := parseNumber(value); err != nil {
		value = strconv.Quote(value)
	}
	if fields := o[nameOf(key)]; value != `""` && (fields == nil || fields[len(fields)-1] != field{key, value}) {
		o.add("", key, value, ignored)
	}
}
