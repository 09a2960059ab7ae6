;; What the programs in this folder share. Each gives the answer of the .lam program of its name, by
;; another method where there is one. Usage: guile NAME.scm SIZE
(use-modules (srfi srfi-1) (ice-9 match))

(define size (string->number (cadr (command-line))))

(define (noise k)
  (let* ((p 2147483647) (a (modulo (+ (* k 48271) 11) p)))
    (modulo (expt (+ (* a a) 7) 2) p)))

(define (pick items k) (list-ref items (modulo k (length items))))
(define (from-one n) (iota n 1))
(define (mix number sum) (modulo (+ (* sum 31) number) 1000000007))
(define (mix-text text sum) (string-fold (lambda (c sum) (mix (char->integer c) sum)) sum text))

;; As `varelim run` prints it. A vector stands for a tuple.
(define (printed value)
  (define (items l) (string-join (map printed l) ", "))
  (cond ((list? value) (string-append "[" (items value) "]"))
        ((vector? value) (string-append "(" (items (vector->list value)) ")"))
        ((string? value) (string-append "\"" value "\""))
        (else (number->string value))))

(define (answer value)
  (set-port-encoding! (current-output-port) "UTF-8")
  (display (printed value))
  (newline))
