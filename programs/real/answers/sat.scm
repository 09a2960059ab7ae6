;; Tries every assignment at once: a truth table is an integer of 2^20 bits.
(include "common.scm")

(define rows (expt 2 20))
(define always (- (ash 1 rows) 1))
(define columns (map (lambda (v) (quotient always (+ 1 (ash 1 (expt 2 v))))) (iota 20)))

(define (clause seed)
  (let* ((a (modulo (noise (+ seed 1)) 20))
         (b (+ a 1 (modulo (noise (+ seed 2)) 9)))
         (c (+ b 1 (modulo (noise (+ seed 3)) 9))))
    (apply logior (map (lambda (v bit) (logxor (pick columns v) (if (logbit? bit seed) 0 always)))
                       (list a b c) '(0 1 2)))))

(define (models k)
  (logcount (fold (lambda (i table) (logand table (clause (noise (+ (* 1000 k) i)))))
                  always (from-one 80))))

(let ((counts (map models (from-one size))))
  (answer (vector (count positive? counts) (apply + counts))))
