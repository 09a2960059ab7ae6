;; Plain minimax, on a vector of 14 places in which seeds are sown one by one. The mover has the
;; places 0 to 6.
(include "common.scm")

(define (seeds board from) (apply + (map (lambda (i) (vector-ref board i)) (iota 6 from))))
(define (over? board) (or (zero? (seeds board 0)) (zero? (seeds board 7))))
(define (moves board) (filter (lambda (pit) (positive? (vector-ref board pit))) (iota 6)))
(define (add! board place count) (vector-set! board place (+ count (vector-ref board place))))
(define (take-all! board place)
  (let ((count (vector-ref board place)))
    (vector-set! board place 0)
    count))
(define (turned board)
  (list->vector (map (lambda (i) (vector-ref board (modulo (+ i 7) 14))) (iota 14))))

;; The next board, and 1 if the mover keeps the turn, or else -1.
(define (play before pit)
  (let ((board (vector-copy before)))
    (let sow ((hand (take-all! board pit)) (place pit))
      (cond ((positive? hand)
             (let ((next (modulo (+ place 1) 13)))
               (add! board next 1)
               (sow (- hand 1) next)))
            ((= place 6) (cons board 1))
            (else
             (when (and (< place 6) (= 1 (vector-ref board place))
                        (positive? (vector-ref board (- 12 place))))
               (add! board 6 (+ (take-all! board place) (take-all! board (- 12 place)))))
             (cons (turned board) -1))))))

(define (minimax board depth)
  (let ((stored (- (vector-ref board 6) (vector-ref board 13)))
        (in-play (- (seeds board 0) (seeds board 7))))
    (cond ((over? board) (* 100 (+ stored in-play)))
          ((zero? depth) (+ (* 4 stored) in-play))
          (else (apply max (map (lambda (pit)
                                  (match (play board pit)
                                    ((next . sign) (* sign (minimax next (- depth 1))))))
                                (moves board)))))))

(define (wander board seed count)
  (if (or (zero? count) (over? board))
      board
      (wander (car (play board (pick (moves board) seed))) (noise seed) (- count 1))))

(define start (vector 4 4 4 4 4 4 0 4 4 4 4 4 4 0))

(answer (fold (lambda (k sum)
                (mix (+ 10000 (minimax (wander start (noise k) (+ 4 (modulo k 12))) 5)) sum))
              0 (from-one size)))
