tff(door, type, door: $tType).
tff(front, type, front: door).
tff(next, type, next: door > door).
tff(dark, type, dark: door > $o).
tff(alternate, axiom, ![D: door]: (dark(D) <=> ~dark(next(D)))).
tff(front_is_dark, axiom, dark(front)).
