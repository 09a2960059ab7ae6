;; R7RS 3.3: External representations.
(import (scheme base) (scheme write) (scheme read))
(define (show . values) (write values) (newline))

(define (again datum)
  (let ((port (open-output-string)))
    (write datum port)
    (read (open-input-string (get-output-string port)))))
(define data
  (list -7 0.1 "q\"\\\n" #\space #\( '(a . b) (string->symbol "a b") (bytevector 1) '#()))
(show (map (lambda (datum) (equal? datum (again datum))) data)) ;=> ((#t #t #t #t #t #t #t #t #t))
(show (again '(+ 2 6))) ;=> ((+ 2 6))
