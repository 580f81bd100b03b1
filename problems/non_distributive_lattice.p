% Not every lattice is distributive. The smallest exceptions are the diamond and the pentagon.
% Answer: CounterSatisfiable, smallest size 5.

cnf(meet_commutes, axiom, meet(X, Y) = meet(Y, X)).
cnf(join_commutes, axiom, join(X, Y) = join(Y, X)).
cnf(meet_associates, axiom, meet(meet(X, Y), Z) = meet(X, meet(Y, Z))).
cnf(join_associates, axiom, join(join(X, Y), Z) = join(X, join(Y, Z))).
cnf(meet_absorbs, axiom, meet(X, join(X, Y)) = X).
cnf(join_absorbs, axiom, join(X, meet(X, Y)) = X).

fof(distributivity, conjecture,
    ![X, Y, Z]: meet(X, join(Y, Z)) = join(meet(X, Y), meet(X, Z))).
