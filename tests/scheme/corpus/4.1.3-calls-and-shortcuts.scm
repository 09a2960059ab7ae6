;; R7RS 4.1.3: Procedure calls. In each case a shortcut that an evaluator may take would be wrong.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))
(define-syntax caught
  (syntax-rules () ((_ e) (guard (raised (#t 'caught)) e))))

;; A pair that is changed after it is read: by a call, a write, or a procedure that is passed.
(define (spoil! p) (set-car! p 'new) (set-cdr! p 'new) 0)
(define (first-of a b n) (if (= n 0) a (first-of a b (- n 1))))
(define (by-call p) (if (pair? p) (let ((a (car p))) (first-of a (spoil! p) 1)) #f))
(define (by-write p) (if (pair? p) (let ((d (cdr p))) (set-cdr! p 5) (first-of d (cdr p) 1)) #f))
(define (by-callee f p) (if (pair? p) (f (car p) p) #f))
(show (by-call (list 1)) (by-write (list 1 2))) ;=> (1 (2))
(show (by-callee (lambda (a p) (spoil! p) a) (list 1))) ;=> (1)
(define (same-after? p) (and (pair? p) (let ((a (car p))) (spoil! p) (eq? a (car p)))))
(show (same-after? (list 1)) (same-after? (list 'new))) ;=> (#f #t)
(define (tail-is-gone p) (cadr p) (set-cdr! p 3) (cadr p))
(show (caught (tail-is-gone (list 1 2)))) ;=> (caught)

;; What a test has shown holds only in its branch.
(define (either p q) (if (and (pair? p) (pair? q)) 'both (first-of (car p) (car q) 1)))
(define (neither p) (if (not (pair? p)) (first-of (car p) 0 1) 'pair))
(show (caught (either '(1) 2)) (caught (either 1 '(2))) (caught (neither 7))) ;=> (caught caught caught)

;; A procedure that is assigned, or defined again, after its first use.
(define (version) 1)
(define (ask) (version))
(define before (ask))
(set! version (lambda () 2))
(define (twice-defined) 'old)
(define (ask-again) (twice-defined))
(define earlier (ask-again))
(define (twice-defined) 'new)
(show before (ask) earlier (ask-again)) ;=> (1 2 old new)

;; A small procedure evaluates each argument once, used or not, and reads a variable when it runs.
(define count 0)
(define (next!) (set! count (+ count 1)) count)
(define (double x) (+ x x))
(define (ignore x) 'ignored)
(define (after-next x) (next!) x)
(show (double (next!))) ;=> (2)
(show (ignore (next!))) ;=> (ignored)
(show (after-next count)) ;=> (2)
(show (caught (ignore (car count))) count) ;=> (caught 3)

;; An escape out of the middle, and an error before an effect.
(define (leave k p) (set-car! p 1) (first-of (k (car p)) 0 0) (set-car! p 2))
(let* ((p (list 0)) (left (call/cc (lambda (k) (leave k p))))) (show left p)) ;=> (1 (1))
(define (fail-first v p) (vector-ref v 1) (set-car! p 'written))
(let* ((p (list 0)) (outcome (caught (fail-first (vector 0) p)))) (show outcome p)) ;=> (caught (0))

;; Arithmetic that is not on small integers.
(define (count-down x) (if (< x 1) x (count-down (- x 1))))
(define (up x n) (if (zero? n) x (up (+ x 1) (- n 1))))
(show (count-down 2.5) (up 0.5 2.0) (caught (up 'a 1))) ;=> (0.5 2.5 caught)
(define (orders a b) (list (< a b) (if (<= a b) 1 0) (if (not (> a b)) 1 0) (>= a b) (= a b)))
(show (orders +nan.0 1.0) (orders 1 1.0)) ;=> ((#f 0 1 #f #f) (#f 1 1 #t #t))
(define (divide a b) (list (quotient a b) (remainder a b) (quotient a 2)))
(show (divide -7 2) (divide 7 -1) (divide 7.0 2)) ;=> ((-3 -1 -3) (-7 0 3) (3.0 1.0 3.0))
