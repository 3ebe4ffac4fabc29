\ Three products compete for three resources.
Maximize
 profit: 3 x1 + x2 + 2 x3
Subject To
 r1:   x1 +   x2 + 3 x3 <= 30
 r2: 2 x1 + 2 x2 + 5 x3 <= 24
 r3: 4 x1 +   x2 + 2 x3 <= 36
End
