% A strict order with no greatest element. The natural numbers are a model, but no finite set is,
% so every size is refuted and that proves nothing.
% Answer: GaveUp, at sizes up to 6.

fof(irreflexive, axiom, ![X]: ~less(X, X)).
fof(transitive, axiom, ![X, Y, Z]: ((less(X, Y) & less(Y, Z)) => less(X, Z))).
fof(endless, axiom, ![X]: ?[Y]: less(X, Y)).
