;; R7RS 6.12: Environments and evaluation.
;; not in Guile: Guile has eval.
;; refused: eval
(import (scheme base) (scheme write) (scheme eval))
(define (show . values) (write values) (newline))

(show (eval '(+ 1 2) (environment '(scheme base))))
