\ Which depots should open, to serve five towns? Weak forcing constraints: one for each depot.
\ The relaxation opens a fifth of a depot for each town. Compare facility_strong.lp.
Minimize
 cost: 60 open_north + 55 open_east + 70 open_south
  + 4 north_a + 9 north_b + 30 north_c + 28 north_d + 12 north_e
  + 26 east_a + 5 east_b + 7 east_c + 24 east_d + 31 east_e
  + 22 south_a + 29 south_b + 14 south_c + 6 south_d + 8 south_e
Subject To
 serve_a: north_a + east_a + south_a = 1
 serve_b: north_b + east_b + south_b = 1
 serve_c: north_c + east_c + south_c = 1
 serve_d: north_d + east_d + south_d = 1
 serve_e: north_e + east_e + south_e = 1
 force_north: north_a + north_b + north_c + north_d + north_e - 5 open_north <= 0
 force_east: east_a + east_b + east_c + east_d + east_e - 5 open_east <= 0
 force_south: south_a + south_b + south_c + south_d + south_e - 5 open_south <= 0
Binary
 open_north open_east open_south
End
