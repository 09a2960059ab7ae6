;; R7RS 5.2: Import declarations.
(import (scheme base) (scheme write)
        (prefix (only (scheme char) char-upcase) c:)
        (rename (except (scheme cxr) cdddr) (caddr third)))
(define (show . values) (write values) (newline))

(define (cdddr x) 'mine)
(show (c:char-upcase #\a) (third '(1 2 3)) (cdddr 0) (cadddr '(1 2 3 4))) ;=> (#\A 3 mine 4)
