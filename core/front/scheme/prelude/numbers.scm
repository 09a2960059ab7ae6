;;; Numbers.

(define (%fold combine so-far items)
  (if (null? items) so-far (%fold combine (combine so-far (car items)) (cdr items))))

;; An operation on any number of arguments, from the left, with these clauses for fewer than two.
(define-syntax %folded
  (syntax-rules ()
    ((_ combine clause ...)
     (case-lambda
       ((a b) (combine a b))
       clause ...
       ((a b c) (combine (combine a b) c))
       ((a b c d) (combine (combine (combine a b) c) d))
       ((a . rest) (%fold combine a rest))))))

(define + (%folded %+ (() 0) ((a) (%* a 1))))
(define * (%folded %* (() 1) ((a) (%* a 1))))
(define - (%folded %- ((a) (%negate a))))
(define / (%folded %/ ((a) (%/ 1 a))))

(define = (%chained %=))
(define < (%chained %<))
(define > (%chained %>))
(define <= (%chained %<=))
(define >= (%chained %>=))

(define-syntax %extreme
  (syntax-rules ()
    ((_ who precedes? a b)
     (cond ((and (exact-integer? a) (exact-integer? b)) (if (precedes? b a) b a))
           ((not (number? a)) (%type-error 'who "a number" a))
           ((not (number? b)) (%type-error 'who "a number" b))
           (else (inexact (if (or (precedes? b a) (nan? b)) b a)))))))

(define (%min a b) (%extreme min < a b))
(define (%max a b) (%extreme max > a b))
(define min (%folded %min ((a) (%min a a))))
(define max (%folded %max ((a) (%max a a))))

(define (%gcd a b) (if (zero? b) (abs (+ a b)) (%gcd b (remainder a b))))
(define (%lcm a b) (if (or (zero? a) (zero? b)) (abs (* a b)) (abs (* a (quotient b (%gcd a b))))))
(define gcd (%folded %gcd (() 0) ((a) (%gcd 0 a))))
(define lcm (%folded %lcm (() 1) ((a) (%lcm 1 a))))

(define (complex? value) (number? value))
(define (real? value) (number? value))
(define (exact->inexact number) (inexact number))
(define (inexact->exact number) (exact number))
(define (square number) (* number number))

(define (floor-remainder a b) (modulo a b))
(define (truncate-quotient a b) (quotient a b))
(define (truncate-remainder a b) (remainder a b))
(define (floor/ a b) (values (floor-quotient a b) (modulo a b)))
(define (truncate/ a b) (values (quotient a b) (remainder a b)))

(define (exact-integer-sqrt number)
  (let ((root (%exact-integer-sqrt number)))
    (values root (- number (* root root)))))

(define (%as-fraction who number choose)
  (unless (rational? number) (%type-error who "a rational number" number))
  (do ((above number (* above 2)) (below (if (exact? number) 1 1.0) (* below 2)))
      ((integer? above) (choose above below))))

(define (numerator number) (%as-fraction 'numerator number (lambda (above below) above)))
(define (denominator number) (%as-fraction 'denominator number (lambda (above below) below)))

;; The simplest rational between two positive numbers, by their continued fractions, as a pair.
(define (%simplest low high)
  (let ((whole (floor low)))
    (cond ((= whole low) (cons whole 1))
          ((< whole (floor high)) (cons (+ whole 1) 1))
          (else (let ((rest (%simplest (/ 1 (- high whole)) (/ 1 (- low whole)))))
                  (cons (+ (* whole (car rest)) (cdr rest)) (car rest)))))))

(define (rationalize number tolerance)
  (let ((low (- number (abs tolerance))) (high (+ number (abs tolerance))))
    (cond ((or (nan? low) (nan? high)) +nan.0)
          ((= low high) low)
          ((negative? high) (- (rationalize (- number) tolerance)))
          ((positive? low) (let ((ratio (%simplest low high))) (/ (car ratio) (cdr ratio))))
          (else (if (exact? low) 0 0.0)))))

(define log
  (case-lambda
    ((number) (%log number))
    ((number base) (/ (%log number) (%log base)))))

(define atan (%optional (%atan rise) 1))
(define number->string (%optional (%number->string number) 10))
(define string->number (%optional (%string->number string) 10))

;;; What (scheme complex) has that makes sense of real numbers

(define (real-part number) (* number 1))
(define (imag-part number) (abs number) 0)
(define (magnitude number) (abs number))
(define (angle number) (if (negative? number) (atan 0 -1) 0))
(define make-rectangular (%left-out make-rectangular "complex numbers"))
(define make-polar (%left-out make-polar "complex numbers"))
