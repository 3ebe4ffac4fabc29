\ Two depots hold 5 and three shops need 6, so there is no plan. SymPy 1.14 returns one.
Minimize
 cost: 2 a1 + 3 a2 + a3 + 4 b1 + b2 + 2 b3
Subject To
 depot_a: a1 + a2 + a3 = 3
 depot_b: b1 + b2 + b3 = 2
 shop_1: a1 + b1 = 2
 shop_2: a2 + b2 = 1
 shop_3: a3 + b3 = 3
End
