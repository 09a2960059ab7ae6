;; R7RS 6.1: Equivalence of circular data.
;; not in Guile: Guile's equal? does not end on them.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define (ring . items) (set-cdr! (list-tail items (- (length items) 1)) items) items)
(show (equal? (ring 1 2) (ring 1 2 1 2)) (equal? (ring 1 2) (ring 1 2 1))) ;=> (#t #f)
(define (knot) (let ((v (vector 0))) (vector-set! v 0 v) v))
(show (equal? (knot) (knot))) ;=> (#t)
