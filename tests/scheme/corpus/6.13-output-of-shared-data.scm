;; R7RS 6.13: Output that the report fixes.
;; not in Guile: Guile writes these in its own way.
(import (scheme base) (scheme write) (scheme file))
(define (show . values) (write values) (newline))

(define part (list 1))
(show (list part part) (bytevector 1 2) '|a b| #\x7) ;=> (((1) (1)) #u8(1 2) |a b| #\alarm)
(begin (write-shared (list part part)) (newline)) ;=> (#0=(1) #0#)
(set-cdr! part part)
(show part) ;=> (#0=(1 . #0#))
(show (guard (e ((file-error? e) 'absent)) (open-input-file "no/such/file"))) ;=> (absent)
