;; R7RS 6.5: Symbols.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(show (symbol? 'a) (symbol? "a") (symbol->string 'Mixed) (eq? 'ab (string->symbol "ab")))
;=> (#t #f "Mixed" #t)
(show (symbol=? 'a 'a 'a) (symbol=? 'a 'b)) ;=> (#t #f)
(show (let* ((s (string #\o #\n)) (name (string->symbol s))) (string-set! s 0 #\i) name)) ;=> (on)
