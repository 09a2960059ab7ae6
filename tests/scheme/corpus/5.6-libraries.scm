;; R7RS 5.6: Libraries.
;; not in Guile: Guile takes the rest of a file for part of the library.
(define-library (shop till)
  (export ring! total ring-twice!)
  (import (scheme base))
  (begin
    (define sum 0)
    (define (ring! n) (set! sum (+ sum n)))
    (define (total) sum)
    (define-syntax ring-twice! (syntax-rules () ((_ n) (begin (ring! n) (ring! n)))))))
(import (scheme base) (scheme write) (except (shop till) ring!))
(define (show . values) (write values) (newline))
(define sum 'mine)
(ring-twice! 10)
(show (total) sum) ;=> (20 mine)
