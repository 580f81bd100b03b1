% Five pigeons do not fit into four holes, one to a hole. The last axiom bounds the holes,
% which is what lets a finite search prove that there is no model at all.
% Answer: Unsatisfiable.

tff(pigeon, type, pigeon: $tType).
tff(hole, type, hole: $tType).
tff(home, type, home: pigeon > hole).

tff(no_sharing, axiom, ![P: pigeon, Q: pigeon]: (home(P) = home(Q) => P = Q)).
tff(five_pigeons, axiom,
    ?[A: pigeon, B: pigeon, C: pigeon, D: pigeon, E: pigeon]: $distinct(A, B, C, D, E)).
tff(four_holes, axiom,
    ?[A: hole, B: hole, C: hole, D: hole]: ![H: hole]: (H = A | H = B | H = C | H = D)).
