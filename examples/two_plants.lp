\ Two plants each have their own machines, and share the firm's steel and paint.
\ The south plant may hire machine hours without limit, so its block has rays.
Maximize
 profit: 9 doors + 7 gates + 8 frames + 11 rails - 2 hire
Subject To
 steel:   3 doors + 2 gates + 2 frames + 4 rails <= 62
 paint:     doors + 2 gates + 3 frames +   rails <= 45
 press:   2 doors +   gates <= 16
 welding:   doors + 3 gates <= 18
 lathe:     frames + 2 rails - hire <= 10
 mix:       rails - frames <= 4
End
