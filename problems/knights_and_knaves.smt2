; Knights tell the truth and knaves lie. Pia says that Quin is a knave, Quin says that the two of
; them are of one kind, and yet they are the same islander. No quantifier, so no search is needed.
; Answer: Unsatisfiable.
(set-logic QF_UF)
(declare-sort Islander 0)
(declare-fun knight (Islander) Bool)
(declare-const pia Islander)
(declare-const quin Islander)
(define-fun says ((who Islander) (claim Bool)) Bool (= (knight who) claim))

(assert (says pia (not (knight quin))))
(assert (says quin (= (knight pia) (knight quin))))
(assert (= pia quin))
(check-sat)
