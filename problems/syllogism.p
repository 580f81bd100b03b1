% A true conjecture. With no functions, a countermodel could be cut down to the elements that
% constants name, so refuting the small sizes is a proof.
% Answer: Theorem.

fof(whales_are_mammals, axiom, ![X]: (whale(X) => mammal(X))).
fof(a_whale_sings, axiom, ?[X]: (whale(X) & sings(X))).

fof(a_mammal_sings, conjecture, ?[X]: (mammal(X) & sings(X))).
