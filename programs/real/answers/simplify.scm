;; Differentiates numbers and not expressions: each value is carried with its slope, exactly.
(include "common.scm")

;; `point` has a value and a slope for x, y and z.
(define (dual seed depth point)
  (define (inner i) (dual (noise (+ seed i)) (- depth 1) point))
  (define (product a b) (list (* (first a) (first b)) (apply + (map * a (reverse b)))))
  (if (zero? depth)
      (if (zero? (modulo seed 3)) (list (modulo (noise seed) 5) 0) (pick point (noise seed)))
      (case (modulo seed 8)
        ((0) (map - (inner 1)))
        ((1) (fold product '(1 0) (make-list (modulo (noise seed) 3) (inner 1))))
        ((2 3) (product (inner 1) (inner 2)))
        (else (map + (inner 1) (inner 2))))))

(define (checksum point)
  (fold (lambda (k sum) (modulo (+ (* sum 31) (second (dual (noise k) 5 point))) 1000003))
        0 (from-one size)))

(answer (vector (checksum '((2 1) (3 0) (5 0))) (checksum '((7 0) (11 1) (13 0)))))
