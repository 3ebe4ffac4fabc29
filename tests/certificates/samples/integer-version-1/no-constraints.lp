min
 obj: 0 x
st
bounds
 x free
general
 x
end
