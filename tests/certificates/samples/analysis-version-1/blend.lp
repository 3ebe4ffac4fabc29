Minimize
 cost: x
Subject To
 mix: x + y + z = 6
 ratio: x - 2 y + z <= 0
 spread: 2 x + y - z >= 9
 spare: x + z <= 20
Bounds
 x free
 y free
 z >= 1
End
