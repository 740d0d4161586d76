package report

import (
	"cmp"
	"embed"
	"fmt"
	"html/template"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/spec"
)

//go:embed pages
var pages embed.FS

const (
	// listedRows limits the tables of objects. The map has them all.
	listedRows = 12
	// labelledClusters limits the clusters that get a number on the map.
	labelledClusters = 40
)

// About says which problem a page is about.
type About struct {
	// Source names the input file.
	Source string
	// Facts describe the problem, as the terminal summary does.
	Facts []Fact
	// Axes names the coordinates, if there are any.
	Axes []string
	// Distance and Features are the user's, and empty for a matrix.
	Distance spec.Distance
	Features []prepare.Feature
	Columns  []prepare.Column
	Warnings []Fact
	// Suggestion is for a sweep.
	Suggestion string
}

// Scale writes a column's scale, or a dash if it has none.
func Scale(c prepare.Column) string {
	if !c.Role.Counts() {
		return "–"
	}
	return strconv.FormatFloat(c.Scale, 'g', 4, 64)
}

// Fact is one named line of text.
type Fact struct{ Name, Text string }

// clusteringPage is what pages/clustering.html shows.
type clusteringPage struct {
	About
	Result
	Headline     string
	Scatter      scatter
	MarginFrame  frame
	MarginsCut   bool
	MarginZero   float64
	Groups       []group
	Profiles     []profile
	Objects      []object
	Outliers     []object
	MoreOutliers []object
	CloseCalls   []object
	BoundPercent float64
}

// group is a cluster, or the outliers.
type group struct {
	style
	Label      int
	Name, Cost string
	Points     []point
	// Badge is where the cluster's number stands on the map, if anywhere.
	Badge *point
	// Profile outlines the members' margins, in falling order.
	Profile string
}

// profile is a row of the table of clusters.
type profile struct {
	Name, Central string
	Size          int
	Traits        []string
}

// object is a row of a table, and what the page's script shows on hover.
type object struct {
	Index  int     `json:"-"`
	Name   string  `json:"name"`
	Place  string  `json:"place"`
	Next   string  `json:"next"`
	Margin string  `json:"margin"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Score  string  `json:"score"`
	// Far is set for an outlier.
	Far    []string `json:"far,omitempty"`
	amount int64
	score  float64
}

// WritePage writes one HTML page that needs no network, given the margins.
func WritePage(w io.Writer, about About, r Result, margins []Margin) error {
	page := clusteringPage{About: about, Result: r, Scatter: newScatter(r, about), BoundPercent: 100, Objects: []object{}}
	if !r.Optimal() {
		page.BoundPercent = math.Floor(1e4*(1-r.Instance.Gap(r.Cost, r.Bound))) / 100
	}
	clusters, outliers := r.Members()
	page.Headline = Count(len(clusters), "cluster") + " and " + Count(len(outliers), "outlier")
	clustering := Clustering{Instance: r.stated(), Labels: r.Labels, Distance: about.Distance, Features: about.Features}
	for _, p := range clustering.Profiles(margins) {
		page.Profiles = append(page.Profiles, profile{labelName(p.Cluster), r.Names[p.central], p.Size, TraitTexts(p.Columns)})
	}
	page.listObjects(margins, clustering.Far(outliers, margins))
	page.frameMargins(margins)
	labels := slices.Sorted(maps.Keys(clusters))
	var centres []point
	for _, label := range labels {
		centres = append(centres, page.Scatter.centre(clusters[label]))
	}
	styles, drawn := stylesAt(centres), 0
	for series, label := range labels {
		g := page.newGroup(label, clusters[label], margins, drawn)
		g.style = styles[series]
		// Numbers help once colours repeat, but would hide a small cluster.
		if len(labels) > len(colours) && len(labels) <= labelledClusters && len(clusters[label]) > 20 {
			g.Badge = &centres[series]
		}
		page.Groups = append(page.Groups, g)
		drawn += len(clusters[label])
	}
	page.Groups = append(page.Groups, page.newGroup(spec.Outlier, outliers, margins, drawn))
	return render(w, "clustering.html", page)
}

func (p *clusteringPage) listObjects(margins []Margin, far [][]Trait) {
	for i, margin := range margins {
		at := p.Scatter.pixels[i]
		score := margin.Score()
		o := object{
			Index: i, Name: p.Names[i], Place: labelName(p.Labels[i]), Next: labelName(margin.Next), Margin: p.Padded(margin.Amount),
			X: at.X, Y: at.Y, Score: Rounded(score, 3), amount: margin.Amount, score: score,
		}
		if p.Labels[i] == spec.Outlier {
			o.Far = TraitTexts(far[len(p.Outliers)])
			p.Outliers = append(p.Outliers, o)
		}
		p.Objects = append(p.Objects, o)
	}
	slices.SortStableFunc(p.Outliers, func(a, b object) int { return cmp.Compare(b.score, a.score) })
	shown := min(len(p.Outliers), listedRows)
	p.Outliers, p.MoreOutliers = p.Outliers[:shown], p.Outliers[shown:]
	byMargin := slices.SortedStableFunc(slices.Values(p.Objects), func(a, b object) int { return cmp.Compare(a.amount, b.amount) })
	p.CloseCalls = byMargin[:min(len(byMargin), listedRows)]
}

// frameMargins scales the margin chart. It cuts off a wild outlier's margin,
// which would flatten the rest.
func (p *clusteringPage) frameMargins(margins []Margin) {
	var low, high float64
	for _, i := range framed(p.Result) {
		high = max(high, p.float(margins[i].Amount))
	}
	var highest float64
	for _, margin := range margins {
		low, highest = min(low, p.float(margin.Amount)), max(highest, p.float(margin.Amount))
	}
	p.MarginsCut = high > 0 && highest > 4*high
	if p.MarginsCut {
		highest = 2 * high
	}
	p.MarginFrame = newFrame(1080, 260, "objects, by cluster and falling margin", "margin")
	p.MarginFrame.X = p.MarginFrame.X.linear(0, float64(len(margins)), 1)
	p.MarginFrame.X.Ticks = nil
	p.MarginFrame.Y = p.MarginFrame.Y.linear(low, 1.05*highest, 0)
	p.MarginZero = p.MarginFrame.Y.at(0)
}

// newGroup describes objects that follow as many others in the margin chart.
func (p *clusteringPage) newGroup(label int, members []int, margins []Margin, after int) group {
	g := group{style: outlierStyle, Label: label, Name: labelName(label)}
	var paid int64
	var heights []float64
	for _, i := range members {
		g.Points = append(g.Points, p.Scatter.pixels[i])
		paid += margins[i].Pays
		heights = append(heights, p.MarginFrame.Y.at(p.float(margins[i].Amount)))
	}
	if label == spec.Outlier {
		g.Name = "outliers"
	} else {
		paid /= 2 // both ends of a pair count its weight
	}
	g.Cost = p.Padded(paid)

	if left, right := p.MarginFrame.X.at(float64(after)), p.MarginFrame.X.at(float64(after+len(members))); right-left > 20 {
		text := strconv.Itoa(label)
		if label == spec.Outlier {
			text = "out"
		}
		p.MarginFrame.X.Ticks = append(p.MarginFrame.X.Ticks, tick{(left + right) / 2, text})
	}
	slices.Sort(heights)
	var profile strings.Builder
	fmt.Fprintf(&profile, "M%g,%g", p.MarginFrame.X.at(float64(after)), p.MarginZero)
	for rank, height := range heights {
		fmt.Fprintf(&profile, "V%gH%g", height, p.MarginFrame.X.at(float64(after+rank+1)))
	}
	g.Profile = fmt.Sprintf("%sV%gZ", &profile, p.MarginZero)
	return g
}

func (r Result) float(units int64) float64 {
	return float64(units) * math.Pow10(-r.Instance.Precision())
}

// render parses the templates on demand, which keeps them out of start-up time.
func render[Page clusteringPage | sweepPage](w io.Writer, name string, page Page) error {
	flags := func(text string) string { return WithFlags(text, func(string) bool { return true }) }
	parsed, err := template.New(name).Funcs(template.FuncMap{"flags": flags, "count": Count, "shorten": Shorten, "scale": Scale}).ParseFS(pages, "pages/*")
	if err != nil {
		return err
	}
	return parsed.Execute(w, page)
}
