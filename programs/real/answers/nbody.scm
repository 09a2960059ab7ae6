;; The same two methods on flat lists of coordinates, so the sums are taken in another order.
(include "common.scm")

(define masses (cons 1.0 (map (lambda (i) (* 0.0002 i)) (from-one 5))))

(define (triples l) (if (null? l) '() (cons (take l 3) (triples (drop l 3)))))
(define (squared v) (apply + (map * v v)))
(define (step xs dt slopes) (map (lambda (x slope) (+ x (* dt slope))) xs slopes))
(define (weighted-sum weights vs) (fold (lambda (w v sum) (step sum w v)) '(0 0 0) weights vs))

(define (accelerations places)
  (let ((points (triples places)))
    (append-map
     (lambda (p)
       (let ((offsets (map (lambda (q) (map - q p)) points)))
         (weighted-sum (map (lambda (m q d) (if (eq? p q) 0 (* m (expt (squared d) -1.5))))
                            masses points offsets)
                       offsets)))
     points)))

;; A state is the 18 coordinates of the places, then those of the velocities.
(define (leapfrog state)
  (let* ((middle (step (take state 18) 0.005 (drop state 18)))
         (velocities (step (drop state 18) 0.01 (accelerations middle))))
    (append (step middle 0.005 velocities) velocities)))

(define (runge-kutta state)
  (define (slope state) (append (drop state 18) (accelerations (take state 18))))
  (let* ((a (slope state))
         (b (slope (step state 0.02 a)))
         (c (slope (step state 0.02 b)))
         (d (slope (step state 0.04 c))))
    (step state (/ 0.04 6) (map + a b b c c d))))

(define start
  (let* ((radii (map (lambda (i) (+ 0.4 (* 0.6 i i))) (from-one 5)))
         (places (map (lambda (r i) (list (* r (cos (* 2.4 i))) (* r (sin (* 2.4 i))) (* 0.02 i)))
                      radii (from-one 5)))
         (velocities (map (lambda (r p) (map (lambda (x) (* x (expt r -1.5)))
                                             (list (- (second p)) (first p) 0)))
                          radii places)))
    (concatenate `((0 0 0) ,@places ,(map - (weighted-sum (cdr masses) velocities)) ,@velocities))))

(define (cross a b)
  (map (lambda (i j) (- (* (list-ref a i) (list-ref b j)) (* (list-ref a j) (list-ref b i))))
       '(1 2 0) '(2 0 1)))

(define (summary state)
  (let* ((places (triples (take state 18)))
         (velocities (triples (drop state 18)))
         (potential (lambda (p)
                      (apply + (map (lambda (m q)
                                      (if (eq? p q) 0 (/ m (sqrt (squared (map - p q))))))
                                    masses places))))
         (energy (apply + (map (lambda (m p v) (* m (- (squared v) (potential p)) 1/2))
                               masses places velocities)))
         (spin (sqrt (squared (weighted-sum masses (map cross places velocities))))))
    (map (lambda (x) (inexact->exact (truncate (* x 1e6))))
         (list energy spin (fourth state) (fifth state)))))

(define (after count method) (summary (fold (lambda (i state) (method state)) start (iota count))))

(answer (list (after size leapfrog) (after (quotient size 4) runge-kutta)))
