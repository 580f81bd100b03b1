% A Latin square that is orthogonal to its own transpose. Euler believed that no two Latin squares
% of order 10 are orthogonal. The plain search stalls here, but a guessed automorphism finds one.
% Options: --size 10
% Answer: Satisfiable, by a guess.

fof(rows, axiom, ![X, Y, Z]: (cell(X, Y) = cell(X, Z) => Y = Z)).
fof(columns, axiom, ![X, Y, Z]: (cell(X, Z) = cell(Y, Z) => X = Y)).

% No two places have the same pair of entries, in the square and in its transpose.
fof(orthogonal, axiom, ![X, Y, U, V]:
    ((cell(X, Y) = cell(U, V) & cell(Y, X) = cell(V, U)) => (X = U & Y = V))).
