% Fixing c to the first element is sound, and so is putting the members of p first. Doing both
% leaves no model (the example in Poremba 2019, section 9). The ledger prevents that.
% Answer: Satisfiable, smallest size 2.

fof(outsider, axiom, ~p(c) & ?[X]: p(X)).
