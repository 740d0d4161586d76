package report

import (
	"context"
	"encoding/json"
	"html"
	"math/rand/v2"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/spec"
)

var hostileNames = []string{
	`</script><script>window.attacked = true</script>`,
	`<img src="data:," onerror="window.attacked = true">`,
	`"><svg onload="window.attacked = true">`,
	`</title></style><!-- <script>`,
	"'); window.attacked = true; //\u2028${1}`{{.}}",
	"&amp; \u202eevil 東京 🙂",
	strings.Repeat("long", 500),
}

// watcher runs before the page's own content, and probe after it. The probe
// points at the first markers as a user would, and reports what it saw.
const (
	watcher = `<script>const faults = [];
for (const name of ["error", "securitypolicyviolation"]) addEventListener(name, (e) => faults.push(name + " " + e.message), true);
</script>`
	probe = `<script>addEventListener("load", () => {
const markers = [...document.querySelectorAll(".series use")];
const seen = {Markers: markers.filter((m) => m.getBoundingClientRect().width > 1).length, Faults: faults};
const plot = document.getElementById("map"), shown = () => document.querySelector("#tip:not([hidden]) bdi")?.textContent;
if (plot) {
  seen.Hovered = markers.slice(0, 7).map((marker) => {
    const box = marker.getBoundingClientRect();
    plot.dispatchEvent(new PointerEvent("pointermove", {clientX: box.x + box.width / 2, clientY: box.y + box.height / 2}));
    return shown();
  });
  const find = document.getElementById("find");
  find.value = "ROW 4321";
  find.dispatchEvent(new Event("input"));
  seen.Found = shown();
  seen.Profiles = document.querySelectorAll("#profiles tbody tr").length;
  seen.Traits = [...document.querySelectorAll(".trait")].map((trait) => trait.textContent);
}
if (window.attacked || document.querySelector("img, [onload]")) faults.push("a name became markup");
if (document.documentElement.scrollWidth > innerWidth) faults.push("the page is wider than the window");
if (performance.getEntriesByType("resource").length) faults.push("the page loads another file");
seen.Title = document.title;
seen.Warning = document.querySelector(".warning, .suggestion")?.textContent;
document.body.textContent = "SEEN" + JSON.stringify(seen) + "SEEN";
});</script>`
)

type sighting struct {
	Markers, Profiles       int
	Hovered, Traits, Faults []string
	Found, Title, Warning   string
}

func findBrowser(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatal("chromium is not on PATH")
	}
	t.Skip("chromium is not on PATH")
	return ""
}

func browse(t *testing.T, page string) sighting {
	t.Helper()
	folder := t.TempDir()
	path := filepath.Join(folder, "page.html")
	if err := os.WriteFile(path, []byte(strings.Replace(page, "<head>", "<head>"+watcher, 1)+probe), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(folder, "profile"),
		"--window-size=1280,900", "--dump-dom", (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String(),
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, findBrowser(t), args...).Output()
	match := regexp.MustCompile(`(?s)<body>SEEN(.*)SEEN`).FindSubmatch(dom)
	if err != nil || match == nil {
		t.Fatalf("the probe did not report: %v\n%.500s", err, dom)
	}
	var seen sighting
	if err := json.Unmarshal([]byte(html.UnescapeString(string(match[1]))), &seen); err != nil {
		t.Fatal(err)
	}
	return seen
}

func hostileAbout() About {
	return About{
		Source: hostileNames[3], Facts: []Fact{{"Columns", strings.Join(hostileNames, ", ")}}, Axes: hostileNames[:2],
		Warnings: []Fact{{"Warning", hostileNames[1]}}, Suggestion: hostileNames[2],
	}
}

func TestBrowserShowsHostileNamesAmong50000Points(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	var points [][]int64
	var labels []int
	for i := range 50_000 {
		// The hostile names stand apart in cluster 0, which is drawn first.
		point, label := []int64{int64(100 * i), -100}, 0
		if i >= len(hostileNames) {
			point, label = []int64{rng.Int64N(1000), rng.Int64N(600)}, 1+rng.IntN(14)
		}
		points, labels = append(points, point), append(labels, label)
	}
	labels[4998], labels[4999] = -1, -1
	r := pointsResult(points, 15, labels)
	copy(r.Names, hostileNames)
	copy(r.Names[4998:], hostileNames)
	about := hostileAbout()
	about.Distance, about.Features = spec.Euclidean, []prepare.Feature{
		{Name: hostileNames[0], Values: make([]float64, len(points)), Scale: 1},
		{Name: hostileNames[1], Values: make([]float64, len(points)), Categories: hostileNames[2:4]},
	}
	about.Features[0].Values[4998] = 9
	for i := range hostileNames {
		about.Features[1].Values[i] = 1
	}
	var page strings.Builder
	if err := WritePage(&page, about, r, Clustering{Instance: r.Instance, Labels: labels}.Margins(100)); err != nil {
		t.Fatal(err)
	}
	want := sighting{Markers: 50_000, Hovered: hostileNames, Faults: []string{}, Found: "row 4321", Title: hostileNames[3] + " · minsum"}
	column := Shorten(hostileNames[1], 40) + " "
	want.Profiles, want.Warning = 15, "Warning: "+hostileNames[1]
	want.Traits = []string{
		column + hostileNames[3] + ": 100% against 0%", Shorten(hostileNames[0], 40) + " 9 against 0",
		column + hostileNames[2] + ", like 0% of the cluster",
	}
	seen := browse(t, page.String())
	slices.Sort(seen.Traits)
	slices.Sort(want.Traits)
	if diff := cmp.Diff(want, seen); diff != "" {
		t.Error(diff)
	}
}

func sweepOfThree(t *testing.T) string {
	t.Helper()
	var cells []Cell
	for k := range 3 {
		cells = append(cells, Cell{pointsResult([][]int64{{0}, {4}, {9}}, k+1, []int{0, 0, k}), true})
	}
	var page strings.Builder
	if err := WriteSweep(&page, hostileAbout(), cells); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestBrowserShowsSweep(t *testing.T) {
	want := sighting{Markers: 3, Warning: "Suggestion: " + hostileNames[2], Faults: []string{}, Title: hostileNames[3] + " · minsum"}
	if diff := cmp.Diff(want, browse(t, sweepOfThree(t))); diff != "" {
		t.Error(diff)
	}
}

func TestProbeNoticesAnUnescapedName(t *testing.T) {
	if seen := browse(t, sweepOfThree(t)+hostileNames[0]); !slices.Contains(seen.Faults, "a name became markup") {
		t.Errorf("the probe saw only %q", seen.Faults)
	}
}
