* A seed with every section.
NAME          SEED
OBJSENSE
    MAX
ROWS
 N  COST
 L  LIMIT
 G  NEED
 E  BALANCE
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    X         COST             1.0   LIMIT            1.0
    X         NEED             2.5
    MARKER    'MARKER'                 'INTEND'
    Y         COST            -2e1   BALANCE          1.0
    Z         LIMIT            3.0   BALANCE         -1.0
RHS
    RHS       LIMIT            4.0   NEED             1.0
    RHS       COST            10.0
RANGES
    RANGE     BALANCE          2.0
BOUNDS
 UP BOUND     X                4.0
 MI BOUND     Y
 BV BOUND     Z
ENDATA
