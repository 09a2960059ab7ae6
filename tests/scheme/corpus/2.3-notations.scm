;; R7RS 2.3: Other notations.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(show (car ''a) (car '`a) (map car '(,b ,@c))) ;=> (quote quasiquote (unquote unquote-splicing))
(show #t #true #f #false '(1 . (2 . (3 . ()))) '(1 2 . 3)) ;=> (#t #t #f #f (1 2 3) (1 2 . 3))
(show #b101 #o17 #xfF #d10 #x-a #e2.0 #i3 #e#x10) ;=> (5 15 255 10 -10 2 3.0 16)
(show #(1 #(2) "s") (bytevector-u8-ref #u8(7 8) 1)) ;=> (#(1 #(2) "s") 8)
