% The smallest projective plane: two points lie on one line, two lines meet in one point, and
% there are four points with no three on a line.
% Answer: Satisfiable, smallest sizes point = 7, line = 7.

tff(point, type, point: $tType).
tff(line, type, line: $tType).
tff(on, type, on: (point * line) > $o).

tff(join, axiom, ![P: point, Q: point]: ?[L: line]: (on(P, L) & on(Q, L))).
tff(meet, axiom, ![L: line, M: line]: ?[P: point]: (on(P, L) & on(P, M))).
tff(only_one, axiom, ![P: point, Q: point, L: line, M: line]:
    ((on(P, L) & on(Q, L) & on(P, M) & on(Q, M)) => (P = Q | L = M))).
tff(quadrangle, axiom, ?[A: point, B: point, C: point, D: point]: ![L: line]:
    ( ~(on(A, L) & on(B, L) & on(C, L)) & ~(on(A, L) & on(B, L) & on(D, L))
    & ~(on(A, L) & on(C, L) & on(D, L)) & ~(on(B, L) & on(C, L) & on(D, L)) )).
