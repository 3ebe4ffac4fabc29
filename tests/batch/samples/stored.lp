max
 x
st
 c: 3 x <= 2
End
