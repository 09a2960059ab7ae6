;; R7RS 5.4: Syntax definitions.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define-syntax define-both (syntax-rules () ((_ a b v) (begin (define a v) (define b a)))))
(define-both p q 3)
(define (f n)
  (define-syntax twice (syntax-rules () ((_ e) (* n e))))
  (define-both r s (twice 4))
  (+ r s))
(show p q (f 2)) ;=> (3 3 16)
(show (let ((define-both list)) (define-both 1 2 3))) ;=> ((1 2 3))
