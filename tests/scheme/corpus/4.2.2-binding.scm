;; R7RS 4.2.2: Binding constructs.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(show (let ((x 1) (y 2)) (let ((x y) (y x)) (list x y)))) ;=> ((2 1))
(show (let ((x 1)) (let* ((x (+ x 1)) (x (* x 5))) x))) ;=> (10)
(show (letrec ((ping (lambda (n) (if (= n 0) 'ping (pong (- n 1)))))
               (pong (lambda (n) (if (= n 0) 'pong (ping (- n 1))))))
        (ping 7))) ;=> (pong)
(show (letrec* ((a 2) (f (lambda () (* a b))) (b (+ a 1))) (f))) ;=> (6)
(show (let ((a 1)) (let-values (((a . b) (values 2 3 4)) (c (values a))) (list a b c))))
;=> ((2 (3 4) (1)))
(show (let*-values (((a b) (values 1 2)) ((a b) (values b a))) (list a b))) ;=> ((2 1))
