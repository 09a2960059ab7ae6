;; R7RS 6.3: Booleans.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(show (map not (list #f #t '() 0 'nil)) (map boolean? (list #f '() 0)))
;=> ((#t #f #f #f #f) (#t #f #f))
(show (boolean=? #t #t) (boolean=? #f #f #t)) ;=> (#t #f)
