% A function of order three with no fixed point. The constraint f(e1) = e1, which is sound when
% the result has a sort of its own, would cut every model (Poremba 2019, section 6.2).
% Answer: Satisfiable, smallest size 3.

cnf(moves, axiom, f(X) != X).
cnf(order_three, axiom, f(f(f(X))) = X).
