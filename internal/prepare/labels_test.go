package prepare_test

import (
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
)

func TestLabelsInAnyConvention(t *testing.T) {
	d := read(t, "name,x\na,1\nb,2\nc,3\nd,4\n", options{K: 2})
	for _, content := range []string{
		"0\n1\n-1\n0\n",
		"\ufeffcluster\r\n0\r\n1\r\n-1\r\n0",
		"cluster id\n7\n-5\n-1\n7\n",
		"x\n1\n2\n-1\n1\n",
		"0.0e+00\n1.0e+00\n-1.0e+00\n0.0e+00\n",
		"species\nsetosa\nvirginica\nNoise\nsetosa\n",
		"red\nblue\noutlier\nred\n",
		"group 1\ngroup 2\noutlier\ngroup 1\n",
		"0 1 -1 0",
		"0,1,-1,0\n",
		"[ 0  1 -1\n 0]",
		"[0, 1, -1, 0]",
		`{"cost": 3, "more": {"labels": [null]}, "labels": ["u", "v", -1, "u"]}`,
		"\"\",\"x\"\n\"1\",1\n\"2\",2\n\"3\",-1\n\"4\",1\n",
		",0\n0,0\n1,1\n2,-1\n3,0\n",
		"a\t0\nb\t1\nc\t-1\nd\t0\n",
		"name,cluster,margin\na,0,1.5\nb,1,\nc,-1,2\nd,0,0\n",
		"name;margin;Cluster\nd;0,5;0\nc;1;-1\nb;1;1\na;1;0\n",
		"Clusters of May\nRun:,2\n\nname,cluster,margin\n,-,km\na,0,1\nb,1,1\nc,-1,1\nd,0,1\nTotal,0,4\n",
		"Made on 2 May\nlabel\n０\n1\n(1)\n0\n",
		"caf\u00e9\nbar\nnoise\ncafe\u0301\n",
		zipped("0\n1\n-1\n0\n"),
	} {
		labels, err := prepare.ReadLabels(strings.NewReader(content), "labels", d)
		if err != nil {
			t.Errorf("%q: %v", content, err)
		}
		testkit.Equal(t, content, labels, []int{0, 1, -1, 0})
	}
	for content, want := range map[string][]int{"1\n0\n0\n1\n": {1, 0, 0, 1}, "5\n6\n7\n5\n": {0, 1, 2, 0}} {
		labels, _ := prepare.ReadLabels(strings.NewReader(content), "labels", d)
		testkit.Equal(t, content, labels, want)
	}
}

func TestLabelsOfDroppedRows(t *testing.T) {
	d := read(t, "name,x\na,1\nb,NA\nc,3\n", options{K: 2, DropMissing: true})
	for _, content := range []string{"1\n-2\n0\n", "1\nNA\n0\n", "1\n7\n0\n", "1\n0\n", `{"labels": [1, null, 0]}`, "name,cluster,margin\na,1,2\n,,\nc,0,2\n", "name,cluster,margin\na,1,2\nb,,\nc,0,2\n"} {
		labels, err := prepare.ReadLabels(strings.NewReader(content), "labels", d)
		testkit.Equal(t, content, err, nil)
		testkit.Equal(t, content, labels, []int{1, 0})
	}
}

func TestFaultyLabels(t *testing.T) {
	d := read(t, "1\n2\n4\n", options{K: 2})
	for content, message := range map[string]string{
		"":                                "0 labels for 3 rows",
		"0\n1\n":                          "2 labels for 3 rows",
		"1\n0\n1\n0\n":                    "4 labels for 3 rows",
		"u\nv\nv\nu\n":                    "4 labels for 3 rows",
		"x\n0\n1\n":                       "2 labels for 3 rows",
		"0\nNA\n1\n":                      "row 2 has no label",
		"0\n#DIV/0!\n1\n":                 "row 2 has no label",
		"0\nabout 1\n1\n":                 `row 2 has the label "about 1"`,
		"0\n-2\n1\n":                      "row 2 has no label",
		"0\n0.5\n1\n":                     "neither a whole number nor a word",
		"1,2,0\n1,2,0\n1,2,0\n":           "3 columns",
		`{"clusters": [0, 0, 0]}`:         `no "labels"`,
		`{"labels": [0], "Labels": []}`:   "twice",
		`{"labels": [0, 0, 0]} 1`:         "end of the file",
		`{"a":` + strings.Repeat("[", 99): "nested past the limit",
	} {
		_, err := prepare.ReadLabels(strings.NewReader(content), "labels.csv", d)
		testkit.FailsWith(t, err, "labels.csv: ", message)
	}
}
