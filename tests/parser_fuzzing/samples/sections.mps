NAME          SECTIONS
* A comment.
OBJSENSE
    MAX
OBJNAME
    gain
ROWS
 N  gain
 N  spare
 L  my row
 G  low
 E  even
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         gain               1.5   my row              2.
    MARKER    'MARKER'                 'INTEND'
    y z       gain             -1e-2   low                  1
              even               1D1   $ a remark
RHS
    RHS       my row               4   gain                 3
RANGES
    RNG       even                -2   low                  5
BOUNDS
 UP BND       x                    7
 MI BND       y z
 UI BND       y z               1e30
ENDATA
