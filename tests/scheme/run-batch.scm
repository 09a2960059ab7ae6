;; For Guile: runs each list of forms on standard input as a program of its own.
(do ((program (read) (read))) ((eof-object? program))
  (let ((module (make-fresh-user-module)))
    (eval '(import (scheme base) (scheme case-lambda) (scheme write)) module)
    (for-each (lambda (form) (eval form module)) program)))
