;; R7RS 5.1: Programs.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define (early) (late 2))
(show 'between) ;=> (between)
(define (late n) (* n 21))
(show (early)) ;=> (42)
(define (never) (no-such-procedure))
(show 'end) ;=> (end)
