; A crossing with two traffic lights, as a finite machine: never green both ways, each light
; steps from green to amber to red, and each gets its turn.
; Answer: Satisfiable, smallest sizes State = 4, Colour = 3, Lights = 9.
(declare-sort State 0)
(declare-datatype Colour ((red) (amber) (green)))
(declare-datatype Lights ((lights (north Colour) (east Colour))))
(declare-fun next (State) State)
(declare-fun shows (State) Lights)

(define-fun may-follow ((now Colour) (then Colour)) Bool
  (match now ((green (= then amber)) (amber (= then red)) (red (distinct then amber)))))

(assert (forall ((s State))
  (let ((now (shows s)) (then (shows (next s))))
    (and (or (= (north now) red) (= (east now) red))
         (distinct now (lights red red))
         (may-follow (north now) (north then))
         (may-follow (east now) (east then))))))
(check-sat)
(get-model)
