// A two-storey L wall, in metres, with Z up. The flange is meshed with triangles.
size = 0.25;
For k In {0:2}
  Point(1 + 3 * k) = {2.5, 0, 2.5 * k, size}; Point(2 + 3 * k) = {0, 0, 2.5 * k, size}; Point(3 + 3 * k) = {0, 0.75, 2.5 * k, size};
  Line(1 + 2 * k) = {1 + 3 * k, 2 + 3 * k}; Line(2 + 2 * k) = {2 + 3 * k, 3 + 3 * k};  // each floor needs its lines
EndFor
For k In {0:1}
  For i In {0:2}
    Line(11 + 3 * k + i) = {1 + 3 * k + i, 4 + 3 * k + i};
  EndFor
  For i In {0:1}
    Curve Loop(1 + 2 * k + i) = {1 + 2 * k + i, 12 + 3 * k + i, -(3 + 2 * k + i), -(11 + 3 * k + i)};
    Plane Surface(1 + 2 * k + i) = {1 + 2 * k + i};
  EndFor
EndFor
Transfinite Surface{1, 3};
Recombine Surface{1, 3};
Physical Surface("web") = {1, 3};
Physical Surface("flange") = {2, 4};
Physical Curve("base") = {1, 2};
