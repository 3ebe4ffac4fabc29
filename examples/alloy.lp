\ The cheapest tonne of an alloy, from three kinds of scrap.
Minimize
 cost: 41 bronze + 29 brass + 17 mixed
Subject To
 weight:      bronze +      brass +      mixed  = 1
 copper: 0.93 bronze + 0.65 brass + 0.4  mixed >= 0.7
 zinc:                 0.35 brass + 0.15 mixed <= 0.12
End
