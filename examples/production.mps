NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  r1
 L  r2
 L  r3
COLUMNS
    x1        obj       3
    x1        r1        1
    x1        r2        2
    x1        r3        4
    x2        obj       1
    x2        r1        1
    x2        r2        2
    x2        r3        1
    x3        obj       2
    x3        r1        3
    x3        r2        5
    x3        r3        2
RHS
    RHS       r1        30
    RHS       r2        24
    RHS       r3        36
ENDATA
