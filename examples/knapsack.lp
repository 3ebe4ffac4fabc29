\ Pack the most valuable kit that weighs at most 26.
\ Taking items by value per weight, as the relaxation does, misses the best choice.
Maximize
 value: 24 tent + 13 stove + 23 camera + 15 rope + 16 lamp + 9 book
Subject To
 weight: 12 tent + 7 stove + 11 camera + 8 rope + 9 lamp + 6 book <= 26
Binary
 tent stove camera rope lamp book
End
