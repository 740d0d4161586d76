package cases

import (
	"strings"
	"time"
)

func clustering(name, file, options string, bestKnown, targetGapPercent float64) Case {
	return Case{Name: name, Path: file, Options: strings.Fields(options), BestKnown: bestKnown, TargetGapPercent: targetGapPercent}
}

// Public lists clustering problems, the first eight within the reach of general
// solvers. Their best known costs come from distances that were not rounded up.
func Public() []Case {
	return []Case{
		clustering("gr17-3", "gr17.tsp", "-k 3 --penalty 1200", 5670, 0),
		clustering("eurodist-3", "eurodist.csv", "-k 3 --penalty 6300 --format matrix", 49936, 0),
		clustering("bays29-3", "bays29.tsp", "-k 3 --penalty 1300", 14641, 0),
		clustering("berlin52-1", "berlin52.tsp", "-k 1 --penalty 38000", 716461, 0),
		clustering("kroA100-1-few", "kroA100.tsp", "-k 1 --penalty 190000", 8244256, 0),
		clustering("kroA100-1-half", "kroA100.tsp", "-k 1 --penalty 69000", 4727892, 0),
		clustering("iris-1-few", "iris.csv", "-k 1 --penalty 410", 27318.312, 0),
		clustering("iris-1-half", "iris.csv", "-k 1 --penalty 110", 11209.939, 0),
		clustering("ruspini-4", "ruspini.csv", "-k 4 --penalty 410", 10739.656, 0),
		clustering("wine-3", "wine.csv", "-k 3 --penalty 230 --ignore Class --standardize", 17836.195, 0.005),
		clustering("iris-3", "iris.csv", "-k 3 --penalty 54", 3140.694, 0.005),
		clustering("faithful-2", "faithful.csv", "-k 2 --penalty 120 --standardize", 12138.255, 0.005),
		clustering("USArrests-4", "USArrests.csv", "-k 4 --penalty 19 --standardize", 414.113, 0),
		clustering("iris-5", "iris.csv", "-k 5 --penalty 28", 1542.617, 0.5),
		clustering("berlin52-3", "berlin52.tsp", "-k 3 --penalty 8600", 145544, 0),
		clustering("kroA100-4", "kroA100.tsp", "-k 4 --penalty 23000", 913210, 0),
		clustering("pr1002-5", "pr1002.tsp", "-k 5 --penalty 620000", 253825478, 0.3),
		clustering("xclara-3", "xclara.csv", "-k 3 --penalty 21000", 25438148.7, 0.1),
		clustering("s-set1-15", "s-set1.arff", "-k 15 --penalty 28000000", 41047787241, 0.1),
	}
}

// Hard lists tables of 8 to 34 dimensions.
func Hard() []Case {
	return []Case{
		clustering("iono-4", "iono.arff", "-k 4 --penalty 750 --standardize", 84572.647, 0.06),
		clustering("vehicle-4", "vehicle.arff", "-k 4 --penalty 930 --standardize", 301199.008, 0.03),
		clustering("yeast-10", "yeast.arff", "-k 10 --penalty 250 --standardize", 189895.906, 0.45),
		clustering("segment-7", "segment.arff", "-k 7 --penalty 620 --standardize", 758626.445, 0.35),
	}
}

// Graphs lists max-cut problems, with their published cuts.
func Graphs() []Case {
	return []Case{
		{Name: "g05_60.0", Problem: "max-cut", Path: "g05_60.0", BestKnown: 536},
		{Name: "g05_80.0", Problem: "max-cut", Path: "g05_80.0", BestKnown: 929},
		{Name: "pw01_100.0", Problem: "max-cut", Path: "pw01_100.0", BestKnown: 2019},
		{Name: "g05_100.0", Problem: "max-cut", Path: "g05_100.0", BestKnown: 1430},
		{Name: "pw09_100.0", Problem: "max-cut", Path: "pw09_100.0", BestKnown: 13585},
		{Name: "pw05_100.0", Problem: "max-cut", Path: "pw05_100.0", BestKnown: 8190},
		{Name: "G1", Problem: "max-cut", Path: "G1.txt", BestKnown: 11624, SemidefiniteCut: 12083.3},
		{Name: "G14", Problem: "max-cut", Path: "G14.txt", BestKnown: 3063, SemidefiniteCut: 3191.7},
		{Name: "G43", Problem: "max-cut", Path: "G43.txt", BestKnown: 6660, SemidefiniteCut: 7032.3},
	}
}

// Signed lists problems for minsum reduce that need negative weights, with their published optima.
func Signed() []Case {
	return []Case{
		{Name: "pm1s_100.0", Problem: "max-cut", Path: "pm1s_100.0", BestKnown: 127, TargetTime: 2 * time.Second},
		{Name: "w05_100.0", Problem: "max-cut", Path: "w05_100.0", BestKnown: 1646, TargetTime: 3 * time.Second},
		{Name: "pm1d_100.0", Problem: "max-cut", Path: "pm1d_100.0", BestKnown: 340, TargetTime: 4 * time.Second},
		{Name: "pm1s_150.0", Problem: "max-cut", Path: "pm1s_150.0", BestKnown: 207, TargetTime: 10 * time.Second},
		{Name: "ising2.5-300_5555", Problem: "max-cut", Path: "ising2.5-300_5555", BestKnown: 8579363, TargetTime: 15 * time.Second},
		{Name: "t3g7_6666", Problem: "max-cut", Path: "t3g7_6666", BestKnown: 33611981, TargetTime: 15 * time.Second},
		{Name: "t2g20_5555", Problem: "max-cut", Path: "t2g20_5555", BestKnown: 24838942, TargetTime: 15 * time.Second},
		{Name: "bqp100-1", Problem: "qubo", Path: "bqp100-1.sparse", BestKnown: -7970, TargetTime: 2 * time.Second},
		{Name: "gka7d", Problem: "qubo", Path: "gka7d.sparse", BestKnown: -14476, TargetTime: 2 * time.Second},
		{Name: "be120.3.1", Problem: "qubo", Path: "be120.3.1.sparse", BestKnown: -13067, TargetTime: 2 * time.Second},
		{Name: "be150.8.9", Problem: "qubo", Path: "be150.8.9.sparse", BestKnown: -25388, TargetTime: 10 * time.Second},
		{Name: "bqp250-1", Problem: "qubo", Path: "bqp250-1.sparse", BestKnown: -45607, TargetTime: 15 * time.Second},
		{Name: "be250.1", Problem: "qubo", Path: "be250.1.sparse", BestKnown: -24076, TargetTime: 30 * time.Second},
		{Name: "gka5e", Problem: "qubo", Path: "gka5e.sparse", BestKnown: -35154, TargetTime: 60 * time.Second},
		{Name: "wildcats", Problem: "partition", Path: "wildcats.txt", BestKnown: 1304, TargetTime: 2 * time.Second},
		{Name: "zoo", Problem: "partition", Path: "zoo.txt", BestKnown: 16948, TargetTime: 5 * time.Second},
		{Name: "boc_1", Problem: "partition", Path: "boc_1.txt", BestKnown: 58, TargetTime: 30 * time.Second},
		{Name: "corr40-7", Problem: "partition", Path: "corr40-7.txt", BestKnown: 2294, TargetTime: 10 * time.Second},
		{Name: "hayes-roth", Problem: "partition", Path: "hayes-roth.txt", BestKnown: 2800, TargetTime: 60 * time.Second},
		{Name: "soybean-large", Problem: "partition", Path: "soybean-large.txt", BestKnown: 316469, TargetTime: 60 * time.Second},
		{Name: "karate", Problem: "modularity", Path: "karate.net", BestKnown: 0.4198, TargetTime: 2 * time.Second},
		{Name: "dolphins", Problem: "modularity", Path: "dolphins.net", BestKnown: 0.5285, TargetTime: 10 * time.Second},
		{Name: "polbooks", Problem: "modularity", Path: "polbooks.net", BestKnown: 0.5272, TargetTime: 30 * time.Second},
		{Name: "football", Problem: "modularity", Path: "football.net", BestKnown: 0.6046, TargetTime: 10 * time.Second},
	}
}

// Ruled lists clusterings under rules, with their published optima.
func Ruled() []Case {
	return []Case{{
		Name: "iris-thirds", Path: "iris.csv", BestKnown: 50 * 81.2778, TargetTime: 5 * time.Second,
		Options: []string{"-k", "3", "--distance", "sqeuclidean", "--min-size", "50", "--max-size", "50", "--max-outliers", "0"},
	}}
}

// Long lists problems for minsum reduce whose proofs are long, with their published optima.
func Long() []Case {
	return []Case{
		{Name: "bqp250-8", Problem: "qubo", Path: "bqp250-8.sparse", BestKnown: -35726, TargetTime: 2 * time.Minute},
		{Name: "corr60-2", Problem: "partition", Path: "corr60-2.txt", BestKnown: 3445, TargetTime: 10 * time.Minute},
		{Name: "neg-c-00", Problem: "partition", Path: "neg-c-00.txt", BestKnown: 752, TargetTime: 10 * time.Minute},
		{Name: "be200.8.2", Problem: "qubo", Path: "be200.8.2.sparse", BestKnown: -40821, TargetTime: 15 * time.Minute},
		{Name: "g05_150.0", Problem: "max-cut", Path: "g05_150.0", BestKnown: 3148, TargetTime: 20 * time.Minute},
	}
}
