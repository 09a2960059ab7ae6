;; R7RS 6.14: The system interface.
(import (scheme base) (scheme write) (scheme process-context) (scheme time))
(define (show . values) (write values) (newline))

(show (list? (command-line)) (get-environment-variable "NO_SUCH_VARIABLE")) ;=> (#t #f)
(show (equal? (cdr (assoc "PATH" (get-environment-variables))) (get-environment-variable "PATH")))
;=> (#t)
(show (inexact? (current-second)) (exact-integer? (current-jiffy)) (positive? (jiffies-per-second)))
;=> (#t #t #t)
(show (and (memq 'r7rs (features)) #t)) ;=> (#t)
(dynamic-wind list exit (lambda () (show 'unwound))) ;=> (unwound)
(display "not reached")
