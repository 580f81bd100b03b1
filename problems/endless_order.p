% A strict order with no greatest element. The natural numbers are a model, but no finite set is.
% Refuting size after size would never show that, so mfinder proves it from the axioms.
% Answer: FinitelyUnsatisfiable.

fof(irreflexive, axiom, ![X]: ~less(X, X)).
fof(transitive, axiom, ![X, Y, Z]: ((less(X, Y) & less(Y, Z)) => less(X, Z))).
fof(endless, axiom, ![X]: ?[Y]: less(X, Y)).
