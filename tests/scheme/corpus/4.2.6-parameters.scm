;; R7RS 4.2.6: Dynamic bindings.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define width (make-parameter 4 (lambda (n) (* 2 n))))
(define name (make-parameter 'none))
(define (both) (list (width) (name)))
(show (both) (parameterize ((width 5) (name (width))) (both))) ;=> ((8 none) (10 8))
(show (begin (call/cc (lambda (k) (parameterize ((name 'left)) (k 0)))) (name))) ;=> (none)
(show (let ((port (open-output-string)))
        (parameterize ((current-output-port port)) (display "kept"))
        (get-output-string port))) ;=> ("kept")
