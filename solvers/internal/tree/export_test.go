package tree

// Cramped returns options with room for so many bytes and open vertices, and for no proof in memory.
func (o Options) Cramped(held int64, open int) Options {
	o.room = room{held: held, open: open}
	return o
}
