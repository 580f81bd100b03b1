fof(yes, axiom, p).
fof(no, axiom, ~p).
