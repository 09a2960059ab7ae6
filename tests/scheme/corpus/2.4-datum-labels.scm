;; R7RS 2.4: Datum labels.
;; not in Guile: Guile reads no datum labels.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define ring '#0=(a b . #0#))
(show (eq? ring (cddr ring)) (car (list-tail ring 5))) ;=> (#t b)
(define twins '(#1=(x) #1#))
(show (eq? (car twins) (cadr twins))) ;=> (#t)
(show ring) ;=> (#0=(a b . #0#))
