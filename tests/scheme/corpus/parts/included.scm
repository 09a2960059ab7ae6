;; For 4.1.7-inclusion.scm.
(define included 1)
(define SHOUTED 2)
