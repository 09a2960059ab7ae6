;; R7RS 3.1: Variables, keywords and regions.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define x 'outer)
(define (get) x)
(show (let ((x 'inner)) (list x (get)))) ;=> ((inner outer))
(show (let ((if list)) (if 1 2 3))) ;=> ((1 2 3))
(show (let ((car cdr) (+ *)) (car (list 1 (+ 2 3))))) ;=> ((6))
(show ((lambda (lambda define) (lambda define)) - 4)) ;=> (-4)
(show (let ((else #f)) (cond (else 'hidden) (#t 'shown)))) ;=> (shown)
