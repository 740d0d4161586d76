package reductions

import "fmt"

// Property checks a reduction on one graph, and returns what is wrong with it.
// Its methods choose the graphs, and count a panic as a failure.
type Property func(g *Graph) error

// CliqueProperty holds r to the contract of [CliqueReduction], for every size
// from 1 to n+1. It enumerates the clusterings, and finds the clique number by
// a search of its own.
func CliqueProperty(r CliqueReduction) Property {
	return func(g *Graph) error {
		if err := checkAuditSize(g.n, maxAuditVertices); err != nil {
			return err
		}
		largest := cliqueNumber(g)
		for size := 1; size <= g.n+1; size++ {
			if err := checkCliqueSize(r, g, size, size <= largest); err != nil {
				return fmt.Errorf("size %d: %w", size, err)
			}
		}
		return nil
	}
}

func checkCliqueSize(r CliqueReduction, g *Graph, size int, exists bool) error {
	in, threshold, err := r.Forward(g, size)
	if err != nil {
		return fmt.Errorf("the forward map fails: %w", err)
	}
	reached := false
	err = eachClustering(in, threshold, func(labels []int, cost int64) error {
		reached = true
		if !exists {
			return fmt.Errorf("there is no such clique, but labels %v cost %d, within the threshold %d", labels, cost, threshold)
		}
		clique := r.Back(g, size, labels)
		if err := g.CheckClique(clique, size); err != nil {
			return fmt.Errorf("labels %v are within the threshold, but map back to %v: %w", labels, clique, err)
		}
		return nil
	})
	if err == nil && exists && !reached {
		return fmt.Errorf("there is such a clique, but every clustering costs more than the threshold %d", threshold)
	}
	return err
}

// CoverProperty holds r to the contract of [CoverReduction]. It maps every
// clustering back, and finds the minimum cover by a search of its own.
func CoverProperty(r CoverReduction) Property {
	return func(g *Graph) error {
		if err := checkAuditSize(g.n, maxAuditVertices); err != nil {
			return err
		}
		in, err := r.Forward(g)
		if err != nil {
			return fmt.Errorf("the forward map fails: %w", err)
		}
		optimum := int64(anyCost)
		err = eachClustering(in, anyCost, func(labels []int, cost int64) error {
			optimum = min(optimum, cost)
			cover := r.Back(g, labels)
			if err := g.CheckCover(cover); err != nil {
				return fmt.Errorf("labels %v map back to %v: %w", labels, cover, err)
			}
			if int64(len(cover)) > cost {
				return fmt.Errorf("labels %v cost %d, but map back to the larger cover %v", labels, cost, cover)
			}
			return nil
		})
		if err != nil {
			return err
		}
		if smallest := coverNumber(g); optimum != int64(smallest) {
			return fmt.Errorf("the optimum is %d, but a minimum cover has size %d", optimum, smallest)
		}
		return nil
	}
}

func checkAuditSize(vertices, limit int) error {
	if vertices < 0 {
		return fmt.Errorf("the number of vertices is negative: %d", vertices)
	}
	if vertices > limit {
		return fmt.Errorf("%d vertices is %w: the limit is %d", vertices, ErrTooLarge, limit)
	}
	return nil
}
