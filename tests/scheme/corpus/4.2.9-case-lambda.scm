;; R7RS 4.2.9: Case-lambda.
(import (scheme base) (scheme write) (scheme case-lambda))
(define (show . values) (write values) (newline))

(define span
  (case-lambda (() 'none) ((to) (span 0 to)) ((from to) (- to from)) ((a b . more) more)))
(show (span) (span 5) (span 2 5) (span 1 2 3 4) (apply span '(1 9))) ;=> (none 5 3 (3 4) 8)
(show (guard (e (#t 'refused)) ((case-lambda ((a) a) ((a b c) a)) 1 2))) ;=> (refused)
