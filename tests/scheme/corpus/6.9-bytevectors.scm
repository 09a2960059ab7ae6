;; R7RS 6.9: Bytevectors.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define (bytes b)
  (do ((i (bytevector-length b) (- i 1)) (l '() (cons (bytevector-u8-ref b (- i 1)) l)))
      ((= i 0) l)))
(define b (make-bytevector 4 9))
(bytevector-u8-set! b 0 255)
(bytevector-copy! b 2 #u8(1 2 3) 1)
(show (bytes b) (bytes (bytevector-copy b 1 3)) (bytes (bytevector-append #u8(1) (bytevector 2))))
;=> ((255 9 2 3) (9 2) (1 2))
(show (bytes (string->utf8 "aλ")) (utf8->string #u8(104 105 33) 0 2)) ;=> ((97 206 187) "hi")
(show (guard (e (#t 'refused)) (bytevector-u8-set! b 0 256))) ;=> (refused)
