;; Asks the C library's matcher of POSIX expressions.
(include "common.scm")

(define patterns
  '("(a|b|c)*a(a|b|c){2,3}" ".*(abc|cab|b0).*" "[a-c]+([01]+[a-c]*)?" "([^a]*a[^a]*a)*[^a]*"
    "[a-c01]+@[a-c]+[01]*" "(a*b*)*c?(0|1|ab)*.{0,4}" ".*a.*b.*c.*[01].*" "((a|b)(b|c)|[^b]b?)+"))

(define (word k)
  (list->string (map (lambda (i) (pick (string->list "aaaabbbbccc01@") (noise (+ (noise k) i))))
                     (from-one (+ 3 (modulo (noise k) 12))))))

(define words (map word (from-one size)))

(answer (map (lambda (pattern)
               (let ((whole (make-regexp (string-append "^(" pattern ")$"))))
                 (count (lambda (word) (regexp-exec whole word)) words)))
             patterns))
