% The smallest group in which order matters: the six symmetries of a triangle.
% Answer: CounterSatisfiable, smallest size 6.

fof(associativity, axiom, ![X, Y, Z]: mul(mul(X, Y), Z) = mul(X, mul(Y, Z))).
fof(left_identity, axiom, ![X]: mul(one, X) = X).
fof(left_inverse, axiom, ![X]: mul(inv(X), X) = one).

fof(commutativity, conjecture, ![X, Y]: mul(X, Y) = mul(Y, X)).
