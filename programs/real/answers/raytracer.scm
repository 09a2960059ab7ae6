;; The same scene and model of light. A ray is followed in a loop that carries its weight, and a
;; sphere is met where the ray passes its centre.
(include "common.scm")

(define (dot a b) (apply + (map * a b)))
(define (times k v) (map (lambda (x) (* k x)) v))
(define (unit v) (times (/ (sqrt (dot v v))) v))

;; A centre, a radius, a colour and a reflectance. The floor has no centre.
(define things
  `((#f #f #f 0.2)
    ((0 1.2 6) 1.2 (0.9 0.8 0.6) 0.6)
    ,@(map (lambda (i)
             `((,(* 2.2 (cos i)) 0.5 ,(+ 6 (* 2.2 (sin i)))) 0.5 (,(* 0.15 i) 0.5 ,(- 1 (* 0.15 i)))
               ,(if (even? i) 0.3 0)))
           (from-one 6))))
(define lights '(((-5 6 1) (0.7 0.65 0.6)) ((4 8 3) (0.3 0.35 0.45))))

(define (distance-to thing origin direction)
  (let ((t (match thing
             ((#f . _)
              (and (negative? (second direction)) (- (/ (second origin) (second direction)))))
             ((centre radius . _)
              (let* ((closest (dot (map - centre origin) direction))
                     (miss (map - (map + origin (times closest direction)) centre))
                     (inside (- (* radius radius) (dot miss miss))))
                (and (>= inside 0) (- closest (sqrt inside))))))))
    (if (and t (> t 1e-6)) t +inf.0)))

(define (distances origin direction) (map (lambda (t) (distance-to t origin direction)) things))

(define (lit point normal mirrored surface)
  (fold (lambda (light sum)
          (let* ((offset (map - (first light) point))
                 (towards (unit offset))
                 (facing (dot normal towards))
                 (highlight (/ (expt (max 0 (dot mirrored towards)) 12) 2)))
            (if (and (positive? facing)
                     (>= (apply min (distances point towards)) (sqrt (dot offset offset))))
                (map (lambda (s l c) (+ s (* l (+ (* facing c) highlight))))
                     sum (second light) surface)
                sum)))
        (times 0.1 surface) lights))

(define (chequer point)
  (make-list 3 (if (even? (+ (truncate (+ 1000 (first point))) (truncate (+ 1000 (third point)))))
                   0.9 0.2)))

(define (follow origin direction bounces weight sum)
  (let* ((all (distances origin direction)) (least (apply min all)))
    (if (inf? least)
        (map + sum (times weight (list 0.3 0.4 (+ 0.6 (* 0.4 (second direction))))))
        (match (list-ref things (list-index (lambda (t) (= t least)) all))
          ((centre _ colour reflectance)
           (let* ((point (map + origin (times least direction)))
                  (normal (if centre (unit (map - point centre)) '(0 1 0)))
                  (mirrored (map - direction (times (* 2 (dot direction normal)) normal)))
                  (passed (if (zero? bounces) 0 reflectance))
                  (direct (lit point normal mirrored (or colour (chequer point))))
                  (sum (map + sum (times (* weight (- 1 passed)) direct))))
             (if (zero? passed)
                 sum
                 (follow point mirrored (- bounces 1) (* weight passed) sum))))))))

(define (pixel k)
  (define (across i) (- (/ (+ i 0.5) size) 0.5))
  (map (lambda (level) (min 255 (inexact->exact (truncate (* 255 level)))))
       (follow '(0.13 1.7 0)
               (unit (list (across (modulo k size)) (- -0.1 (across (quotient k size))) 1))
               3 1 '(0 0 0))))

(answer (list->vector (fold (lambda (k sum) (map + sum (pixel k))) '(0 0 0) (iota (* size size)))))
