% Hilbert's hotel is full. Every guest moves, no two to the same room. Is it still full?
% It is if there are finitely many rooms. With a room for each natural number, all can move up one.
% Answer: FiniteTheorem.

tff(room, type, room: $tType).
tff(move, type, move: room > room).

tff(no_sharing, axiom, ![X: room, Y: room]: (move(X) = move(Y) => X = Y)).
tff(still_full, conjecture, ![Y: room]: ?[X: room]: move(X) = Y).
