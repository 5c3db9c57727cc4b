NAME unbounded
ROWS
 N cost
 E twelve
COLUMNS
 x cost -1
 y twelve 2
RHS
 rhs twelve 12
BOUNDS
 UI bound y 9
ENDATA
