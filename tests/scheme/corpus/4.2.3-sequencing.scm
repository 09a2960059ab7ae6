;; R7RS 4.2.3: Sequencing.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(begin (define log '()) (define (note x) (set! log (cons x log))))
(show (begin (note 1) (note 2) log)) ;=> ((2 1))
(show (let () (begin (define a 1) (begin (define b 2))) (+ a b))) ;=> (3)
