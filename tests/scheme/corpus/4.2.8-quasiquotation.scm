;; R7RS 4.2.8: Quasiquotation.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define l '(2 3))
(show `(1 ,(car l) ,@l ,@'() . ,(cadr l)) `#(0 ,@l) `(,@l . end) `,l)
;=> ((1 2 2 3 . 3) #(0 2 3) (2 3 . end) (2 3))
(show (equal? `(a `(b ,(c ,(car l)))) '(a (quasiquote (b (unquote (c 2))))))) ;=> (#t)
(show (let ((cons 1) (list 2) (append 3)) `(,cons ,@l ,list ,append))) ;=> ((1 2 3 2 3))
