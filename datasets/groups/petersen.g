# S5 on the vertices of the Petersen graph
G := Group([
(1,5,8,10,4)(2,6,9,3,7),
(2,5)(3,6)(4,7)
]);
