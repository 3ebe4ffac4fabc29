\ A 3-SAT formula: colour 1, ..., 9 red (x = 1) or blue so that no three equally spaced numbers
\ have one colour. Each triple gives two clauses: one of them is red, and one of them is not.
\ x = 1/2 satisfies the relaxation, but the formula is unsatisfiable.
Minimize
 nothing: 0 x1
Subject To
 red_123: x1 + x2 + x3 >= 1
 blue_123: x1 + x2 + x3 <= 2
 red_234: x2 + x3 + x4 >= 1
 blue_234: x2 + x3 + x4 <= 2
 red_345: x3 + x4 + x5 >= 1
 blue_345: x3 + x4 + x5 <= 2
 red_456: x4 + x5 + x6 >= 1
 blue_456: x4 + x5 + x6 <= 2
 red_567: x5 + x6 + x7 >= 1
 blue_567: x5 + x6 + x7 <= 2
 red_678: x6 + x7 + x8 >= 1
 blue_678: x6 + x7 + x8 <= 2
 red_789: x7 + x8 + x9 >= 1
 blue_789: x7 + x8 + x9 <= 2
 red_135: x1 + x3 + x5 >= 1
 blue_135: x1 + x3 + x5 <= 2
 red_246: x2 + x4 + x6 >= 1
 blue_246: x2 + x4 + x6 <= 2
 red_357: x3 + x5 + x7 >= 1
 blue_357: x3 + x5 + x7 <= 2
 red_468: x4 + x6 + x8 >= 1
 blue_468: x4 + x6 + x8 <= 2
 red_579: x5 + x7 + x9 >= 1
 blue_579: x5 + x7 + x9 <= 2
 red_147: x1 + x4 + x7 >= 1
 blue_147: x1 + x4 + x7 <= 2
 red_258: x2 + x5 + x8 >= 1
 blue_258: x2 + x5 + x8 <= 2
 red_369: x3 + x6 + x9 >= 1
 blue_369: x3 + x6 + x9 <= 2
 red_159: x1 + x5 + x9 >= 1
 blue_159: x1 + x5 + x9 <= 2
Binary
 x1 x2 x3 x4 x5 x6 x7 x8 x9
End
