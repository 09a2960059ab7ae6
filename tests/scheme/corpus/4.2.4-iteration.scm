;; R7RS 4.2.4: Iteration.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(show (do ((i 0 (+ i 1)) (v (make-vector 3))) ((= i 3) v) (vector-set! v i (* i i)))) ;=> (#(0 1 4))
(show (do ((a 0 b) (b 1 (+ a b)) (n 10 (- n 1))) ((zero? n) 'ignored a))) ;=> (55)
(show (map (lambda (f) (f)) (do ((i 0 (+ i 1)) (fs '() (cons (lambda () i) fs))) ((= i 3) fs))))
;=> ((2 1 0))
(show (let count ((n 3)) (if (= n 0) '() (cons n (count (- n 1)))))) ;=> ((3 2 1))
(show (let ((f 5)) (let f ((n f)) (if (> n 6) n (f (+ n 1)))))) ;=> (7)
