% A ring in which one can divide, but not swap factors. The quaternions are a model. By Wedderburn's
% little theorem no model is finite, but that is beyond mfinder, so its search never ends.
% Answer: GaveUp, at sizes up to 6.

fof(plus_associative, axiom, ![X, Y, Z]: plus(plus(X, Y), Z) = plus(X, plus(Y, Z))).
fof(zero, axiom, ![X]: plus(zero, X) = X).
fof(minus, axiom, ![X]: plus(minus(X), X) = zero).
fof(times_associative, axiom, ![X, Y, Z]: times(times(X, Y), Z) = times(X, times(Y, Z))).
fof(one, axiom, ![X]: (times(one, X) = X & times(X, one) = X)).
fof(division, axiom, ![X]: (X != zero => times(inverse(X), X) = one)).
fof(left, axiom, ![X, Y, Z]: times(X, plus(Y, Z)) = plus(times(X, Y), times(X, Z))).
fof(right, axiom, ![X, Y, Z]: times(plus(X, Y), Z) = plus(times(X, Z), times(Y, Z))).
fof(not_commutative, axiom, times(a, b) != times(b, a)).
