package cases

import "strings"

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
		{Name: "g05_60.0", Path: "g05_60.0", BestKnown: 536},
		{Name: "g05_80.0", Path: "g05_80.0", BestKnown: 929},
		{Name: "pw01_100.0", Path: "pw01_100.0", BestKnown: 2019},
		{Name: "g05_100.0", Path: "g05_100.0", BestKnown: 1430},
		{Name: "pw09_100.0", Path: "pw09_100.0", BestKnown: 13585},
		{Name: "pw05_100.0", Path: "pw05_100.0", BestKnown: 8190},
		{Name: "G1", Path: "G1.txt", BestKnown: 11624, SemidefiniteCut: 12083.3},
		{Name: "G14", Path: "G14.txt", BestKnown: 3063, SemidefiniteCut: 3191.7},
		{Name: "G43", Path: "G43.txt", BestKnown: 6660, SemidefiniteCut: 7032.3},
	}
}
