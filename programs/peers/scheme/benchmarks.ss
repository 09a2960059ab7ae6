;; The benchmarks in Chez Scheme, as one top-level program so that calls are direct. Arithmetic is
;; on fixnums: in safe mode that checks types and overflow, as varelim does.
;; Usage: chezscheme --optimize-level 2 --program benchmarks.ss PROGRAM SIZE
(import (chezscheme))

(define (fib n)
  (if (fx<= n 1) 1 (fx+ (fib (fx- n 2)) (fib (fx- n 1)))))

(define (ack m n)
  (cond [(fx= m 0) (fx+ n 1)]
        [(fx= n 0) (ack (fx- m 1) 1)]
        [else (ack (fx- m 1) (ack m (fx- n 1)))]))

(define (down k)
  (if (fx= k 0) '() (cons k (down (fx- k 1)))))

(define (insert x sorted)
  (if (or (null? sorted) (fx<= x (car sorted)))
      (cons x sorted)
      (cons (car sorted) (insert x (cdr sorted)))))

(define (insertion-sort items)
  (if (null? items) '() (insert (car items) (insertion-sort (cdr items)))))

(define (weigh items total)
  (do ([items items (cdr items)]
       [position 1 (fx+ position 1)]
       [total total (fx+ total (fx* position (car items)))])
      ((null? items) total)))

(define (safe? column distance placed)
  (or (null? placed)
      (let ([other (car placed)])
        (and (not (fx= other column))
             (not (fx= other (fx+ column distance)))
             (not (fx= other (fx- column distance)))
             (safe? column (fx+ distance 1) (cdr placed))))))

(define (queens n rows column placed)
  (cond [(fx= rows 0) 1]
        [(fx= column 0) 0]
        [else (fx+ (if (safe? column 1 placed) (queens n (fx- rows 1) n (cons column placed)) 0)
                   (queens n rows (fx- column 1) placed))]))

(define (tak x y z)
  (if (fx< y x) (tak (tak (fx- x 1) y z) (tak (fx- y 1) z x) (tak (fx- z 1) x y)) z))

(define (randoms k seed)
  (if (fx= k 0)
      '()
      (cons (fxremainder seed 1000) (randoms (fx- k 1) (fxremainder (fx* seed 16807) 2147483647)))))

(define (short? items)
  (or (null? items) (null? (cdr items))))

(define (alternate items)
  (if (short? items) items (cons (car items) (alternate (cddr items)))))

(define (merge-two left right)
  (cond [(null? left) right]
        [(null? right) left]
        [(fx<= (car left) (car right)) (cons (car left) (merge-two (cdr left) right))]
        [else (cons (car right) (merge-two left (cdr right)))]))

(define (merge-sort items)
  (if (short? items)
      items
      (merge-two (merge-sort (alternate items)) (merge-sort (alternate (cdr items))))))

(define (merge-sorts n)
  (do ([seed n (fx- seed 1)]
       [total 0 (weigh (merge-sort (randoms 1000 seed)) total)])
      ((fx= seed 0) total)))

(define (range low high)
  (if (fx> low high) '() (cons low (range (fx+ low 1) high))))

(define (strike prime items)
  (cond [(null? items) '()]
        [(fx= (fxremainder (car items) prime) 0) (strike prime (cdr items))]
        [else (cons (car items) (strike prime (cdr items)))]))

(define (count-primes items found)
  (if (null? items) found (count-primes (strike (car items) (cdr items)) (fx+ found 1))))

(define (sieves n)
  (do ([limit n (fx- limit 1)]
       [found 0 (count-primes (range 2 limit) found)])
      ((fx= limit 0) found)))

;; A numeral takes the function and its argument together.
(define (church n)
  (define (zero f x) x)
  (define (successor a) (lambda (f x) (f (a f x))))
  (define (predecessor a)
    (lambda (f x) ((a (lambda (g) (lambda (h) (h (g f)))) (lambda (u) x)) values)))
  (define (plus a b) (lambda (f x) (a f (b f x))))
  (define (times a b) (lambda (f x) (a (lambda (y) (b f y)) x)))
  (define (numeral k) (if (fx= k 0) zero (successor (numeral (fx- k 1)))))
  (let ([a (numeral n)])
    ((plus (times (times a a) (predecessor a)) a) (lambda (k) (fx+ k 1)) 0)))

(define (pipeline n)
  (define numbers (range 1 n))
  (define (pass k)
    (fold-left (lambda (sum y) (fx+ sum y))
               0
               (filter (lambda (y) (fx= (fxremainder y 3) 0))
                       (map (lambda (x) (fx+ (fx* x x) k)) numbers))))
  (fold-left (lambda (total k) (fx+ total (pass k))) 0 numbers))

(define (choose row column return)
  (if (or (fx= column 0) (fx= column row))
      (return 1)
      (choose (fx- row 1) (fx- column 1)
              (lambda (left)
                (choose (fx- row 1) column (lambda (right) (return (fx+ left right))))))))

(define (shorter? x y)
  (and (not (null? y)) (or (null? x) (shorter? (cdr x) (cdr y)))))

(define (takl x y z)
  (if (shorter? y x) (takl (takl (cdr x) y z) (takl (cdr y) z x) (takl (cdr z) x y)) z))

(define (cpstak x y z return)
  (if (fx< y x)
      (cpstak (fx- x 1) y z
              (lambda (first)
                (cpstak (fx- y 1) z x
                        (lambda (second)
                          (cpstak (fx- z 1) x y
                                  (lambda (third) (cpstak first second third return)))))))
      (return z)))

(define (ctak leave x y z)
  (if (fx< y x)
      (call/cc (lambda (k)
                 (ctak k
                       (call/cc (lambda (k) (ctak k (fx- x 1) y z)))
                       (call/cc (lambda (k) (ctak k (fx- y 1) z x)))
                       (call/cc (lambda (k) (ctak k (fx- z 1) x y))))))
      (leave z)))

(define (tree depth)
  (if (fx= depth 0) '() (list (tree (fx- depth 1)) (tree (fx- depth 1)))))

(define (nodes t)
  (if (null? t) 1 (fx+ 1 (nodes (car t)) (nodes (cadr t)))))

(define (binary-trees n)
  (define (nodes-of-many depth)
    (do ([times (fxsll 1 (fx+ (fx- n depth) 4)) (fx- times 1)]
         [total 0 (fx+ total (nodes (tree depth)))])
        ((fx= times 0) total)))
  (let* ([stretched (nodes (tree (fx+ n 1)))]
         [old (tree n)])
    (let from ([depth 4] [counts (list stretched)])
      (if (fx> depth n)
          (reverse (cons (nodes old) counts))
          (from (fx+ depth 2) (cons (nodes-of-many depth) counts))))))

(define (run program n)
  (case program
    [(fib-omega fib-imp) (fib n)]
    [(ack-omega ack-imp) (ack 3 n)]
    [(sort-omega sort-imp) (weigh (insertion-sort (down n)) 0)]
    [(queens-imp) (queens n n n '())]
    [(tak) (tak (* 3 n) (* 2 n) n)]
    [(mergesort) (merge-sorts n)]
    [(sieve) (sieves n)]
    [(church) (church n)]
    [(pipeline) (pipeline n)]
    [(binomial-cps) (choose (* 2 n) n values)]
    [(takl) (length (takl (down (* 2 n)) (down n) (down (quotient (* 3 n) 5))))]
    [(cpstak) (cpstak (* 2 n) n (+ (quotient n 2) 1) values)]
    [(ctak) (call/cc (lambda (k) (ctak k (* 3 n) (* 2 n) n)))]
    [(binary-trees) (binary-trees n)]
    [else (error 'benchmarks "no such program" program)]))

(define (nanoseconds)
  (let ([now (current-time 'time-monotonic)])
    (+ (* (time-second now) 1000000000) (time-nanosecond now))))

;; As varelim does before a sample, it collects the garbage of compiling and touches the memory that
;; the next allocations take.
(define (warm-up)
  (do ([round 0 (+ round 1)]) ((= round 2))
    (make-list (quotient (collect-trip-bytes) 16) 0)
    (collect)))

(let ([program (string->symbol (car (command-line-arguments)))]
      [size (string->number (cadr (command-line-arguments)))])
  (warm-up)
  (let* ([start (nanoseconds)]
         [answer (run program size)]
         [elapsed (- (nanoseconds) start)])
    (printf (if (list? answer) "[~{~a~^, ~}]\n~a\n" "~a\n~a\n") answer elapsed)))
