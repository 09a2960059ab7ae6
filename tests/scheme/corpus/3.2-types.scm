;; R7RS 3.2: Disjointness of types.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define-record-type thing (make-thing) thing?)
(define tests
  (list boolean? bytevector? char? eof-object? null? number? pair? port? procedure? string? symbol?
        vector? thing?))
(define (place value)
  (let count ((tests tests) (i 0))
    (cond ((null? tests) '())
          (((car tests) value) (cons i (count (cdr tests) (+ i 1))))
          (else (count (cdr tests) (+ i 1))))))
(show (map place (list #f (bytevector) #\a (eof-object) '() 1.5 '(1) (current-input-port))))
;=> (((0) (1) (2) (3) (4) (5) (6) (7)))
(show (map place (list car "" 'a (vector) (make-thing) (lambda () 1))))
;=> (((8) (9) (10) (11) (12) (8)))
(show (map (lambda (x) (if x 'true 'false)) (list '() 0 "" #f))) ;=> ((true true true false))
