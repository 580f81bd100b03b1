% The smallest ring with a one whose product does not commute: the upper triangular
% 2 x 2 matrices over the field with two elements.
% Answer: CounterSatisfiable, smallest size 8.

cnf(plus_associates, axiom, plus(plus(X, Y), Z) = plus(X, plus(Y, Z))).
cnf(plus_commutes, axiom, plus(X, Y) = plus(Y, X)).
cnf(zero, axiom, plus(zero, X) = X).
cnf(minus, axiom, plus(minus(X), X) = zero).
cnf(times_associates, axiom, times(times(X, Y), Z) = times(X, times(Y, Z))).
cnf(left_one, axiom, times(one, X) = X).
cnf(right_one, axiom, times(X, one) = X).
cnf(left_distributes, axiom, times(X, plus(Y, Z)) = plus(times(X, Y), times(X, Z))).
cnf(right_distributes, axiom, times(plus(X, Y), Z) = plus(times(X, Z), times(Y, Z))).

fof(times_commutes, conjecture, ![X, Y]: times(X, Y) = times(Y, X)).
