;; R7RS 6.1: Equivalence predicates.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(show (eqv? 'a 'a) (eqv? 2 2) (eqv? 2 2.0) (eqv? 1.5 (/ 3.0 2)) (eqv? 0.0 -0.0) (eqv? #\a #\a))
;=> (#t #t #f #t #f #t)
(show (eqv? '() '()) (eqv? (list 1) (list 1)) (eqv? (string #\a) (string #\a)) (eqv? #f '()))
;=> (#t #f #f #f)
(show (eq? car car) (let ((f (lambda (x) x))) (eq? f f)) (let ((l (list 1))) (eq? l l)))
;=> (#t #t #t)
(show (equal? '(1 #(2 "x") . 3.5) (cons 1 (cons (vector 2 (string #\x)) 3.5))) (equal? 2 2.0))
;=> (#t #f)
(show (equal? (bytevector 1 2) #u8(1 2)) (equal? "a" 'a) (equal? '#(1) '#(1 2))) ;=> (#t #f #f)
