% One declared sort hides two: the arguments of f never meet its results
% (the example in Poremba 2019, section 5.1).
% Answer: Satisfiable, smallest size 2.

cnf(at_one_point, axiom, f(c1) != c2).
cnf(everywhere, axiom, f(X) != c2).
