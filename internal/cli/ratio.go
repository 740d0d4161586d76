package cli

import (
	"errors"
	"math/big"
)

// ratioClaim is the flag --ratio R, held exactly.
type ratioClaim struct {
	text  string
	value *big.Rat // nil if no claim is made
}

func (c *ratioClaim) Type() string { return "R" }

func (c *ratioClaim) String() string { return c.text }

func (c *ratioClaim) Set(text string) error {
	if value, ok := exactNumber(text); ok && value.Cmp(big.NewRat(1, 1)) >= 0 {
		c.text, c.value = text, value
		return nil
	}
	return errors.New("give a number of at least 1, such as 2, 1.05 or 4/3")
}
