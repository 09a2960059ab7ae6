;; R7RS 6.8: Vectors.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define v (vector 1 2 3 4 5))
(show (vector-length v) (vector-ref v 4) (make-vector 2 'x)) ;=> (5 5 #(x x))
(show (vector->list v 1 3) (list->vector '(a))) ;=> ((2 3) #(a))
(show (vector-copy v 3) (vector-append v '#() '#(6))) ;=> (#(4 5) #(1 2 3 4 5 6))
(show (vector->string '#(#\a #\b)) (string->vector "ab")) ;=> ("ab" #(#\a #\b))
(vector-copy! v 1 v 0 3)
(show v) ;=> (#(1 1 2 3 5))
(vector-fill! v 0 3)
(show v (guard (e (#t 'refused)) (vector-ref v 5))) ;=> (#(1 1 2 0 0) refused)
