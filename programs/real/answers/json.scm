;; Makes both texts straight from the seeds, and reads nothing.
(include "common.scm")

(define keys '("id" "name" "tags" "größe"))
(define phrases
  '("plain words" "a \\\"quoted\\\" one" "two\\nlines" "C:\\\\temp\\tfile" "naïve λ" ""))

(define sum 0)
(define (number n)
  (set! sum (+ sum n))
  (number->string n))

;; `level` is the depth of indentation, or #f for none.
(define (bracketed open items close level)
  (define (margin more) (if level (format #f "\n~a" (make-string (* 2 (+ level more)) #\space)) ""))
  (if (null? items)
      (string-append open close)
      (string-append open (margin 1) (string-join items (string-append "," (margin 1))) (margin 0)
                     close)))

(define (text seed depth level)
  (define detail (noise seed))
  (define (inner i) (text (noise (+ seed i)) (- depth 1) (and level (+ level 1))))
  (define (array count) (bracketed "[" (map inner (from-one count)) "]" level))
  (define (member i) (format #f "\"~a\":~a~a" (pick keys (- i 1)) (if level " " "") (inner i)))
  (case (modulo seed (if (zero? depth) 4 9))
    ((0) (pick '("null" "true" "false") detail))
    ((1) (string-append "\"" (pick phrases detail) "\""))
    ((2) (number (modulo detail 100)))
    ((3) (number (- (modulo detail 200000) 100000)))
    ((4) (array (modulo detail 6)))
    ((5) (array (modulo detail 3)))
    (else (bracketed "{" (map member (from-one (+ 1 (modulo detail 4)))) "}" level))))

(define (document level)
  (set! sum 0)
  (bracketed "[" (map (lambda (k) (text (noise k) 3 (and level 1))) (from-one size)) "]" level))

(let* ((indented (document 0)) (compact (document #f)))
  (answer (list (string-length indented) (string-length compact) sum (mix-text compact 0))))
