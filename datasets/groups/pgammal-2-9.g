# the automorphism group of A6 on the projective line over F_9
G := Group([
(3,10,9,8,4,7,6,5),
(1,2,4)(5,6,8)(7,9,10),
(5,7)(6,9)(8,10)
]);
