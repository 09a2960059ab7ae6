;; R7RS 4.2.7: Exception handling.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define (sort-out x)
  (guard (e ((symbol? e) (list 'symbol e)) ((and (pair? e) e) => car)) (raise x)))
(show (sort-out 'a) (sort-out '(1 2))) ;=> ((symbol a) 1)
(show (guard (e (else (list 'outer e))) (sort-out 5))) ;=> ((outer 5))
(show (guard (e (#t 'unused)) 1 2) (call-with-values (lambda () (guard (e (#t 0)) (values 1 2))) +))
;=> (2 3)
