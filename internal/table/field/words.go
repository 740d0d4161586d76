package field

import (
	"fmt"
	"regexp"
	"strings"
	"time"
)

// WordSet makes a set of the words in a text.
func WordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// Entities matches the things that rows stand for.
const Entities = `(u?subj(ect)?|pat(ient)?|participant|respondent|person|individual|sample|specimen|case|record|` +
	`cust(omer)?|client|user|account|member|student|employee|family|household|item|product|order|store|site|station|gene|cell|object|tax)`

var (
	indexWords = WordSet(`rownames rowname rownumber rownum rowid index idx id unnamed0 unnamed01 # nr
		name names serial serialno sno srno slno fid iid uid uuid geoid seqn indexlevel0`)
	idPattern = regexp.MustCompile(`(?i:[ _.-]id)$|[a-z]I[dD]$|^(?i:id[ _.-])`)
	// entityIDPattern spells out its stems, since acid and lipid are measurements.
	entityIDPattern = regexp.MustCompile(`^` + Entities + `id$|^(subj|subject|participant|respondent)$`)
	// TwoWayWords head row numbers in some tables, and measurements in others.
	TwoWayWords = WordSet("row obs observation key")
)

// IsIndexHeading reports whether a heading is that of an identifier.
func IsIndexHeading(heading string) bool {
	word := Squeeze(heading)
	return indexWords[word] || TwoWayWords[word] || idPattern.MatchString(heading) || entityIDPattern.MatchString(word)
}

// List writes "row 3" or "rows 3, 4", and abridges a long list.
func List(noun string, items []string) string {
	const shown = 20
	switch {
	case len(items) == 1:
		return noun + " " + items[0]
	case len(items) > shown:
		return fmt.Sprintf("%ss %s and %d more", noun, strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return noun + "s " + strings.Join(items, ", ")
}

// Quote makes the user's text safe and short enough for a message.
func Quote(text string) string { return fmt.Sprintf("%.40q", text) }

// Squeeze evens out the ways to write a heading: its case, blanks and punctuation.
func Squeeze(heading string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-.:", r) {
			return -1
		}
		return r
	}, strings.ToLower(heading))
}

// Date writes a date so that it cannot pass for a number.
func Date(when time.Time) string {
	return strings.TrimSuffix(when.UTC().Format(time.DateTime+".999999999"), " 00:00:00")
}
