% Three keepers share the watches of a lighthouse. Each watch has one keeper and is followed by
% another watch. Nobody stands two watches running, and Ines never takes over from Olaf or hands
% over to him. Everybody works. How short can the rota be? Mara must stand between the others.
% Answer: Satisfiable, smallest sizes keeper = 3, watch = 4.

tff(keeper, type, keeper: $tType).
tff(watch, type, watch: $tType).
tff(ines, type, ines: keeper).
tff(mara, type, mara: keeper).
tff(olaf, type, olaf: keeper).
tff(on_duty, type, on_duty: watch > keeper).
tff(next, type, next: watch > watch).

tff(three_keepers, axiom, $distinct(ines, mara, olaf)).
tff(no_others, axiom, ![K: keeper]: (K = ines | K = mara | K = olaf)).
tff(rota_repeats, axiom, ![V: watch, W: watch]: (next(V) = next(W) => V = W)).
tff(rest, axiom, ![W: watch]: on_duty(next(W)) != on_duty(W)).
tff(feud, axiom, ![W: watch]: (on_duty(W) = mara | on_duty(next(W)) = mara)).
tff(everybody_works, axiom, ![K: keeper]: ?[W: watch]: on_duty(W) = K).
