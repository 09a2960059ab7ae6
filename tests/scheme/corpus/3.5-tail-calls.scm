;; R7RS 3.5: Proper tail recursion.
;; stack: small
(import (scheme base) (scheme write) (scheme case-lambda))
(define (show . values) (write values) (newline))

(define (through form) (let loop ((n 20000)) (if (= n 0) 'done (form loop (- n 1)))))
(show (through (lambda (f n) (cond (#f 0) (n => f))))) ;=> (done)
(show (through (lambda (f n) (case n ((-1) 0) (else (and #t (or #f (f n)))))))) ;=> (done)
(show (through (lambda (f n) (when #t (unless #f (let* () (letrec () (begin 0 (f n)))))))))
;=> (done)
(show (through (lambda (f n) (do () (#t (let-values (((m) n)) (f m))))))) ;=> (done)
(show (through (lambda (f n) (apply f (list n))))) ;=> (done)
(show (through (lambda (f n) (call-with-values (lambda () n) f)))) ;=> (done)
(show (through (case-lambda ((f) 0) ((f . rest) (f (car rest)))))) ;=> (done)
