\ Problem name: sections
Maximize
 gain: 2 x[1] - 1/3 y + 1.5e1 * z + 4
Subject To
 both: -2 <= x[1] + y <= 8
 y - z
   >= -inf
 moved: 3 y + 1 =< z
Bounds
 -infinity <= x[1] <= 4
 y free
 z = 2
Generals
 y
Binaries
 b
End
