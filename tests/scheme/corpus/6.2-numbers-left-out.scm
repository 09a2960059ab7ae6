;; R7RS 6.2: Numbers that an implementation may lack.
;; not in Guile: Guile has bignums and fractions.
;; refused: fractions
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define (fails? thunk) (guard (problem (#t #t)) (thunk) #f))
(show (/ 1 4) (/ 6 3)) ;=> (0.25 2)
(show (fails? (lambda () (expt 2 100))) (fails? (lambda () (square 4000000000)))) ;=> (#t #t)
(show (fails? (lambda () (/ 1 0)))) ;=> (#t)
(show (exact 0.5))
