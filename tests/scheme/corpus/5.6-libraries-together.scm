;; R7RS 5.6: Libraries that rename, test for others and fold a file.
;; not in Guile: Guile 3.0.8 fails on each.
(define-library (inner)
  (export (rename hidden shown))
  (import (scheme base))
  (cond-expand ((library (no such)) (begin (define hidden 'found)))
               (else (begin (define hidden 'missing)))))
(define-library (outer)
  (export shown shouted)
  (import (scheme base) (inner))
  (include-ci "parts/included.scm"))
(import (scheme base) (scheme write) (outer))
(begin (write (list shown shouted)) (newline)) ;=> (missing 2)
