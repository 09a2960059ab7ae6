;; Bellman and Ford's method: every street is tried until none shortens a path.
(include "common.scm")

(define nodes (* size size))

(define streets
  (append-map
   (lambda (node)
     (filter-map (lambda (number down across)
                   (let ((row (+ (quotient node size) down)) (column (+ (modulo node size) across)))
                     (and (< -1 row size) (< -1 column size)
                          (list node (+ (* row size) column)
                                (+ 10 (modulo (noise (+ (* 4 node) number)) 90))))))
                 '(0 1 2 3) '(0 1 0 -1) '(1 0 -1 0)))
   (iota nodes)))

(define (distances source streets)
  (define known (make-vector nodes #f))
  (define (shortens! from to cost)
    (let ((start (vector-ref known from)) (end (vector-ref known to)))
      (and start (or (not end) (< (+ start cost) end)) (vector-set! known to (+ start cost)))))
  (vector-set! known source 0)
  (while (positive? (count (lambda (street) (apply shortens! street)) streets)))
  (vector->list known))

(let ((outward (distances 0 streets)))
  (answer (list (fold + 0 outward) (fold max 0 outward)
                (first (distances (- nodes 1) (reverse streets))))))
