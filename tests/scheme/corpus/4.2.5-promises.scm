;; R7RS 4.2.5: Delayed evaluation.
(import (scheme base) (scheme write) (scheme lazy))
(define (show . values) (write values) (newline))

(define runs 0)
(define p (delay (begin (set! runs (+ runs 1)) (* 6 7))))
(show runs (promise? p) (promise? 5)) ;=> (0 #t #f)
(show (+ (force p) (force p))) ;=> (84)
(show runs (force (make-promise 3))) ;=> (1 3)
(define (countdown n) (if (= n 0) (delay 'end) (delay-force (countdown (- n 1)))))
(show (force (countdown 1000))) ;=> (end)
(define first? #t)
(define q (delay (if first? (begin (set! first? #f) (force q) 'outer) 'inner)))
(show (force q)) ;=> (inner)
