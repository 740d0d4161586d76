// Command examples prints stops.csv: made-up delivery stops in three districts,
// and four farms far from any of them.
//
//	go run ./examples >examples/stops.csv
package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Positions are in units of 10 m, as integers give the same file everywhere.
type place struct {
	name        string
	east, north int
}

var districts = []struct {
	place
	stops, radius int
}{
	{place{"harbour", 300, 280}, 28, 130},
	{place{"market", 960, 400}, 26, 140},
	{place{"hill", 620, 850}, 22, 150},
}

var farms = []place{
	{"mill-farm", 40, 930},
	{"ridge-farm", 1330, 940},
	{"marsh-farm", 1420, 60},
	{"brook-farm", 650, 10},
}

func stops() string {
	random := rand.NewPCG(3, 3)
	// A sum of three uniform draws is roughly normal.
	offset := func(radius int) int {
		sum := 0
		for range 3 {
			sum += int(random.Uint64()%uint64(2*radius+1)) - radius
		}
		return sum / 2
	}
	var places []place
	for _, d := range districts {
		for stop := range d.stops {
			places = append(places, place{fmt.Sprintf("%s-%02d", d.name, stop+1), d.east + offset(d.radius), d.north + offset(d.radius)})
		}
	}
	var table strings.Builder
	table.WriteString("stop,east_km,north_km\n")
	for _, p := range append(places, farms...) {
		fmt.Fprintf(&table, "%s,%.2f,%.2f\n", p.name, float64(p.east)/100, float64(p.north)/100)
	}
	return table.String()
}

func main() { fmt.Print(stops()) }
