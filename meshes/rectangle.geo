// A 1.2 m by 2.4 m wall with 0.2 m boundary zones, in millimetres, with Z up. The web's mesh is unstructured.
size = 100;
x[] = {0, 200, 1000, 1200};
For i In {0:3}
  Point(1 + i) = {x[i], 0, 0, size}; Point(5 + i) = {x[i], 0, 2400, size};
  Line(7 + i) = {1 + i, 5 + i};
EndFor
For i In {0:2}
  Line(1 + i) = {1 + i, 2 + i}; Line(4 + i) = {5 + i, 6 + i};
  Curve Loop(1 + i) = {1 + i, 8 + i, -(4 + i), -(7 + i)}; Plane Surface(1 + i) = {1 + i};
EndFor
Transfinite Surface{1, 3};
Recombine Surface{1, 2, 3};
Physical Surface("ends") = {1, 3};
Physical Surface("web") = {2};
Physical Curve("base") = {1, 2, 3};
