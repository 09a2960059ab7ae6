;; Runs a whole Scheme program in Guile, as one sealed module, so that its calls are direct.
;; Usage: guile --no-auto-compile whole-guile.scm compile FILE BUILT
;;        guile --no-auto-compile whole-guile.scm run BUILT
;; The second prints the program's output, a line end, and the nanoseconds of the run alone.
(use-modules (ice-9 match) (system vm loader))

(install-r7rs!)
(fluid-set! %default-port-encoding "UTF-8")

(define (compile-whole file built)
  ((@ (system base compile) compile-file)
   file #:output-file built #:env (make-fresh-user-module)
   #:optimization-level 3 #:warning-level 0))

;; As varelim does, it first loads the libraries and collects the garbage of loading, and it keeps
;; the output in memory.
(define (measure program)
  (for-each (lambda (name) (resolve-interface (list 'scheme name)))
            '(base case-lambda char cxr file inexact lazy process-context read time write))
  (set-current-module (make-fresh-user-module))
  (gc)
  (let* ((output (open-output-string))
         (start (get-internal-real-time))
         (status (catch 'quit
                   (lambda () (with-output-to-port output program) '())
                   (lambda (key . status) status)))
         (elapsed (- (get-internal-real-time) start)))
    (unless (member status '(() (0) (#t)))
      (apply exit status))
    (set-port-encoding! (current-output-port) "UTF-8")
    (format #t "~a\n~a\n" (get-output-string output)
            (quotient (* elapsed 1000000000) internal-time-units-per-second))))

(match (cdr (command-line))
  (("compile" file built) (compile-whole file built))
  (("run" built) (measure (load-thunk-from-file built))))
