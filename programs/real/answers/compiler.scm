;; Interprets each program while it is generated: there is no tree, no code and no machine.
(include "common.scm")

(define (part seed i) (noise (+ seed i)))

(define (value-of seed depth memory)
  (cond ((and (> depth 0) (> (modulo seed 5) 0))
         (modulo ((pick (list + - *) (part seed 1))
                  (value-of (part seed 2) (- depth 1) memory)
                  (value-of (part seed 3) (- depth 1) memory))
                 10007))
        ((zero? (modulo (part seed 1) 3)) (modulo (part seed 2) 6))
        (else (vector-ref memory (modulo (part seed 2) 4)))))

(define (perform! seed depth memory)
  (define (inner! i) (perform! (part seed i) (- depth 1) memory))
  (case (if (zero? depth) 0 (modulo seed 4))
    ((0) (vector-set! memory (modulo (part seed 1) 4) (value-of (part seed 2) 3 memory)))
    ((1) (inner! (if (< (value-of (part seed 1) 1 memory) (value-of (part seed 2) 1 memory)) 3 4)))
    ((2) (for-each inner! (make-list (+ 2 (modulo (part seed 1) 8)) 2)))
    ((3) (for-each inner! '(1 2 3)))))

(answer (fold (lambda (k sum)
                (let ((memory (make-vector 4 1)))
                  (perform! (noise k) 4 memory)
                  (fold mix sum (vector->list memory))))
              0 (from-one size)))
