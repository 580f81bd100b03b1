% Among six guests, three all know each other or three are all strangers: R(3, 3) = 6.
% Answer: Theorem.

fof(mutual, axiom, ![X, Y]: (knows(X, Y) => knows(Y, X))).
fof(six_guests, axiom, $distinct("Ada", "Ben", "Cyd", "Dev", "Eli", "Fay")).

fof(trio, conjecture, ?[X, Y, Z]:
    ($distinct(X, Y, Z) & (knows(X, Y) <=> knows(Y, Z)) & (knows(Y, Z) <=> knows(X, Z)))).
