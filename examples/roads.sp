c Energy used on one-way roads; a downhill stretch gives some back.
p sp 6 8
c a TAIL HEAD LENGTH
a 1 2 4
a 1 3 6
a 3 2 -3
a 2 4 5
a 3 4 7
a 2 5 9
a 4 5 2.5
a 6 5 1
