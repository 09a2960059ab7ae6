;; R7RS 3.4: The storage model.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define a (list 1 2))
(define b (vector a a))
(set-car! a 9)
(show b (eq? (vector-ref b 0) (vector-ref b 1))) ;=> (#((9 2) (9 2)) #t)
(define (fresh) (list 0))
(show (eq? (fresh) (fresh))) ;=> (#f)
(show (let* ((l (list 1 2)) (before (car l))) (set-car! l 5) (list before (car l)))) ;=> ((1 5))
(define (account n) (cons (lambda () n) (lambda (m) (set! n m))))
(show (let ((p (account 1)) (q (account 2))) ((cdr p) 7) (list ((car p)) ((car q))))) ;=> ((7 2))
