;; R7RS 2.1: Identifiers.
(import (scheme base) (scheme write) (scheme char))
(define (show . values) (write values) (newline))

(define ->x 1)
(define a.b/c!?*<=>$%&^_~ 2)
(define |two words| 3)
(define Case 4)
(define case-2 5)
(show ->x a.b/c!?*<=>$%&^_~ |two words| Case) ;=> (1 2 3 4)
(show (map symbol? '(+ - ... +a -a .a +.a 1 +1 -.5))) ;=> ((#t #t #t #t #t #t #t #f #f #f))
(show (symbol->string '|a\x41;\|b|) (eq? '|abc| 'abc) (eq? 'abc 'ABC) (symbol->string '||))
;=> ("aA|b" #t #f "")
#!fold-case
(show (eq? 'abc 'ABC) CASE-2) ;=> (#t 5)
#!no-fold-case
(show (eq? 'abc 'ABC)) ;=> (#f)
