;; R7RS 6.11: Exceptions.
(import (scheme base) (scheme write) (scheme read) (scheme file))
(define (show . values) (write values) (newline))

(define (caught thunk) (call/cc (lambda (k) (with-exception-handler k thunk))))
(show (with-exception-handler (lambda (e) (* e 2)) (lambda () (+ 1 (raise-continuable 20)))))
;=> (41)
(define problem (caught (lambda () (error "too few" 1 '(2)))))
(show (error-object? problem) (error-object-message problem) (error-object-irritants problem))
;=> (#t "too few" (1 (2)))
(show (caught (lambda () (raise 'plain))) (error-object? 'plain) (file-error? problem))
;=> (plain #f #f)
(show (caught
       (lambda () (with-exception-handler (lambda (e) (raise (list e))) (lambda () (raise 1))))))
;=> ((1))
(show (error-object? (caught (lambda () (with-exception-handler list (lambda () (raise 1)))))))
;=> (#t)
(show (error-object? (caught (lambda () (car (car (list 5))))))) ;=> (#t)
(show (read-error? (caught (lambda () (read (open-input-string "(1 . )")))))) ;=> (#t)
