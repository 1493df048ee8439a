# the pairs of equal sign in S5 x S4, with the first factor on pairs of points
G := Group([
(2,5)(3,6)(4,7)(11,12),
(1,5,8,10,4)(2,6,9,3,7),
(2,5)(3,6)(4,7)(11,12,13,14)
]);
