;; R7RS 4.2.1: Conditionals.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(show (cond ((assv 2 '((1 . a) (2 . b))) => cdr) (else 'no)) (cond (#f 1) ((+ 3 4)))) ;=> (b 7)
(define (kind x) (case x ((1 2) 'small) ((a #\a) => list) (() 'never) (else => vector)))
(show (map kind '(2 a #\a 9))) ;=> ((small (a) (#\a) #(9)))
(show (and) (and 1 2) (and #f (car '())) (or) (or #f 3) (or 4 (car '()))) ;=> (#t 2 #f #f 3 4)
(show (when (= 1 1) 'a 'b) (unless (= 1 2) 'c 'd)) ;=> (b d)
(show (cond-expand (no-such-feature 1) ((and r7rs (not no-such-feature)) 2) (else 3))) ;=> (2)
(show (cond-expand ((or no-such-feature (library (scheme base))) 'found) (else 'lost))) ;=> (found)
