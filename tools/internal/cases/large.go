package cases

// Large lists clustering problems of 10,000 objects and more.
func Large() []Case {
	return []Case{
		clustering("cluto-t7-9", "cluto-t7-10k.arff", "-k 9 --penalty 130000", 473949502, 1),
		clustering("usa13509-10", "usa13509.tsp", "-k 10 --penalty 60000000", 331144993187, 1),
		clustering("letter-26", "letter.arff", "-k 26 --penalty 5000", 52793868, 5),
		clustering("diamonds-5", "diamonds.csv", "-k 5 --penalty 27000 --standardize", 491583200, 5),
		clustering("pla85900-10", "pla85900.tsp", "-k 10 --penalty 767700000", 35438375958851, 4),
		clustering("birch-rg3-100", "birch-rg3.arff", "-k 100 --penalty 6400", 129333354, 6),
	}
}
