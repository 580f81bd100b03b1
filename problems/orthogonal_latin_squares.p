% Two Latin squares that, laid on each other, show every pair of symbols once.
% There are none of order 2 (and, as Euler guessed, none of order 6).
% Answer: Satisfiable, smallest size 3.

fof(latin_rows, axiom, ![R, C, D]: (latin(R, C) = latin(R, D) => C = D)).
fof(latin_columns, axiom, ![R, S, C]: (latin(R, C) = latin(S, C) => R = S)).
fof(greek_rows, axiom, ![R, C, D]: (greek(R, C) = greek(R, D) => C = D)).
fof(greek_columns, axiom, ![R, S, C]: (greek(R, C) = greek(S, C) => R = S)).
fof(orthogonal, axiom, ![R, C, S, D]:
    ((latin(R, C) = latin(S, D) & greek(R, C) = greek(S, D)) => (R = S & C = D))).
fof(not_trivial, axiom, ?[X, Y]: X != Y).
