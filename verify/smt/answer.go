package smt

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

// expression is an S-expression: an atom, or else a list.
type expression struct {
	atom string
	list []expression
}

const maxDepth = 1000

var (
	// The last alternative catches a quote or bar that is never closed.
	tokenPattern   = regexp.MustCompile(`[()]|\|[^|]*\||"(?:[^"]|"")*"|[^\s()|"]+|\S`)
	numeralPattern = regexp.MustCompile(`^[0-9]+(\.[0-9]+)?$`)
)

// parseAnswer accepts exactly a status, followed by one value for each term.
func parseAnswer(output string, terms []string) (Answer, error) {
	replies, wellFormed := parseExpressions(output)
	if wellFormed && len(replies) > 0 {
		switch status := replies[0].atom; {
		case status == "unknown" || status == "timeout":
			return Answer{}, errors.New("answered " + status)
		case len(terms) == 0 && len(replies) == 1 && (status == "sat" || status == "unsat"):
			return Answer{Sat: status == "sat"}, nil
		case len(terms) > 0 && len(replies) == 2 && status == "sat" && len(replies[1].list) == len(terms):
			return parseValues(replies[1].list, terms)
		}
	}
	return Answer{}, fmt.Errorf("gave the unexpected reply %s", excerpt(output))
}

// parseValues matches by position, as solvers reprint compound terms freely.
func parseValues(pairs []expression, terms []string) (Answer, error) {
	values := make(map[string]*big.Rat, len(terms))
	for t, term := range terms {
		pair := pairs[t].list
		symbol := !strings.ContainsAny(term, "()| \t\r\n")
		if len(pair) != 2 || symbol && pair[0].atom != term {
			return Answer{}, fmt.Errorf("gave no value for %s", term)
		}
		if values[term] = pair[1].value(); values[term] == nil {
			return Answer{}, fmt.Errorf("gave %s a value that is neither Boolean nor rational", term)
		}
	}
	return Answer{Sat: true, Values: values}, nil
}

func parseExpressions(text string) (all []expression, wellFormed bool) {
	open := [][]expression{nil}
	for _, token := range tokenPattern.FindAllString(text, -1) {
		top := len(open) - 1
		switch {
		case token == `"` || token == "|" || token == ")" && top == 0 || top > maxDepth:
			return nil, false
		case token == "(":
			open = append(open, nil)
		case token == ")":
			open[top-1] = append(open[top-1], expression{list: open[top]})
			open = open[:top]
		default:
			open[top] = append(open[top], expression{atom: token})
		}
	}
	return open[0], len(open) == 1
}

// value returns nil unless e is a Boolean or a rational constant.
func (e expression) value() *big.Rat {
	switch e.atom {
	case "true":
		return big.NewRat(1, 1)
	case "false":
		return new(big.Rat)
	}
	return e.rational()
}

func (e expression) rational() *big.Rat {
	switch {
	case numeralPattern.MatchString(e.atom):
		number, _ := new(big.Rat).SetString(e.atom)
		return number
	case len(e.list) == 2 && e.list[0].atom == "-":
		if number := e.list[1].rational(); number != nil {
			return number.Neg(number)
		}
	case len(e.list) == 3 && e.list[0].atom == "/":
		above, below := e.list[1].rational(), e.list[2].rational()
		if above != nil && below != nil && below.Sign() != 0 {
			return above.Quo(above, below)
		}
	}
	return nil
}
