;; R7RS 4.1.7: Inclusion.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(include "parts/included.scm")
(show included SHOUTED) ;=> (1 2)
