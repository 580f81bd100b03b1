% A Latin square with at least five symbols: none is repeated in a row or in a column.
% Sort inference finds three sorts here, for rows, columns and entries (Poremba 2019, section 7.2).
% Answer: Satisfiable, smallest size 5.

fof(rows, axiom, ![R, C1, C2]: (entry(R, C1) = entry(R, C2) => C1 = C2)).
fof(columns, axiom, ![R1, R2, C]: (entry(R1, C) = entry(R2, C) => R1 = R2)).
fof(five_symbols, axiom, ?[A, B, C, D, E]: $distinct(A, B, C, D, E)).
