;; R7RS 2.2: Whitespace and comments.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(show 1 #| a block #| inside a block |# |# 2) ;=> (1 2)
(show 1 #;(a datum (of any size)) 2 #;#;3 4 5) ;=> (1 2 5)
(show '(a . #;b c) '(a #;b)) ;=> ((a . c) (a))
(show "a ; is text here" #\; '[square (and round)])
;=> ("a ; is text here" #\; (square (and round)))
