% A false conjecture: if everybody admires somebody, then somebody is admired by everybody.
% Answer: CounterSatisfiable, smallest size 2.

fof(all_admire, axiom, ![X]: ?[Y]: admires(X, Y)).

fof(one_is_admired, conjecture, ?[Y]: ![X]: admires(X, Y)).
