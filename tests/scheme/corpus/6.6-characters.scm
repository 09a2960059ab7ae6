;; R7RS 6.6: Characters.
(import (scheme base) (scheme write) (scheme char))
(define (show . values) (write values) (newline))

(show (map char->integer '(#\alarm #\backspace #\delete #\escape #\newline #\null #\tab)))
;=> ((7 8 127 27 10 0 9))
(show (map char->integer '(#\x3bb #\λ #\x))) ;=> ((955 955 120))
(show #\a #\space (integer->char 65) (char<? #\a #\b #\c) (char>=? #\a #\b) (char-ci=? #\a #\A))
;=> (#\a #\space #\A #t #f #t)
(show (char-alphabetic? #\é) (char-numeric? #\7)) ;=> (#t #t)
(show (char-whitespace? #\xa0) (char-upper-case? #\Λ)) ;=> (#t #t)
(show (char=? (char-upcase #\é) #\É)) ;=> (#t)
(show (char-downcase #\Q) (char-foldcase #\Q) (char-lower-case? #\1)) ;=> (#\q #\q #f)
(show (digit-value #\7) (digit-value #\x664) (digit-value #\a)) ;=> (7 4 #f)
