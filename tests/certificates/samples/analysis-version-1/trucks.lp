\ The load takes 2.5 trucks and the budget pays for 2.75, but trucks come whole.
Minimize
 cost: 4 trucks + vans
Subject To
 load: 10 trucks >= 25
 budget: 4 trucks + vans <= 11
 drivers: trucks + vans <= 6
General
 trucks vans
End
