// A 3 m by 3 m wall with a round window, in metres. Mesh it with: gmsh -2 FILE.geo
size = 0.2;
Point(1) = {0, 0, 0, size};   Point(2) = {0.4, 0, 0, size}; Point(3) = {2.6, 0, 0, size}; Point(4) = {3, 0, 0, size};
Point(5) = {0, 3, 0, size};   Point(6) = {0.4, 3, 0, size}; Point(7) = {2.6, 3, 0, size}; Point(8) = {3, 3, 0, size};
Point(9) = {1.5, 1.7, 0, size}; Point(10) = {1.05, 1.7, 0, size}; Point(11) = {1.95, 1.7, 0, size};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4};
Line(4) = {5, 6}; Line(5) = {6, 7}; Line(6) = {7, 8};
Line(7) = {1, 5}; Line(8) = {2, 6}; Line(9) = {3, 7}; Line(10) = {4, 8};
Circle(11) = {10, 9, 11}; Circle(12) = {11, 9, 10};
Curve Loop(1) = {1, 8, -4, -7}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 9, -5, -8}; Curve Loop(4) = {11, 12}; Plane Surface(2) = {2, 4};
Curve Loop(3) = {3, 10, -6, -9}; Plane Surface(3) = {3};
Transfinite Surface{1, 3};
Recombine Surface{1, 2, 3};  // quadrilaterals are much more accurate than triangles
Physical Surface("ends") = {1, 3};
Physical Surface("web") = {2};
Physical Curve("base") = {1, 2, 3};
Physical Curve("top") = {4, 5, 6};
