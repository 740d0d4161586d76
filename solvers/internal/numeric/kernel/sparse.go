package kernel

// Sparse is a matrix stored row by row. The zero value has no rows.
type Sparse struct {
	ends    []int32 // per row: where its entries end
	columns []int32
	values  []float32
	width   int // above every column, so that the assembly needs one bounds check
}

// Add appends an entry to the row being built.
func (s *Sparse) Add(column int32, value float32) {
	s.columns, s.values = append(s.columns, column), append(s.values, value)
	s.width = max(s.width, int(uint32(column))+1)
}

// EndRow ends the row being built.
func (s *Sparse) EndRow() { s.ends = append(s.ends, int32(len(s.columns))) }

// Reset removes all rows, and keeps the memory.
func (s *Sparse) Reset() {
	*s = Sparse{ends: s.ends[:0], columns: s.columns[:0], values: s.values[:0]}
}

// Row returns the entries of a row, which are read-only.
func (s *Sparse) Row(i int) (columns []int32, values []float32) {
	var start int32
	if i > 0 {
		start = s.ends[i-1]
	}
	return s.columns[start:s.ends[i]], s.values[start:s.ends[i]]
}

// Push takes each row a of s in turn, and forms u = a·v. It sets the row's force
// to max(0, base − stiffness·|u|²), and subtracts force·aᵀu from out.
func (s *Sparse) Push(v, out []float32, bases []float32, stiffness float32, forces []float32) {
	push(s, v[:s.width*Length], out[:s.width*Length], bases[:len(s.ends)], stiffness, forces[:len(s.ends)])
}

// MultiplyRow sets out to the product of one row of s and the thin matrix v.
func (s *Sparse) MultiplyRow(i int, v, out []float32) {
	columns, values := s.Row(i)
	multiplyRow(columns, values, v[:s.width*Length], out[:Length])
}
