;; Runs a whole Scheme program in Chez Scheme, safe and in one scope, so that its calls are direct.
;; Usage: chezscheme --script whole-chez.ss compile FILE BUILT
;;        chezscheme --script whole-chez.ss run BUILT
;;        petite --script whole-chez.ss interpret FILE
;; The last two print the program's output, a line end, and the nanoseconds of the run alone.
(optimize-level 2)
(generate-inspector-information #f)

(define (starts? form keyword) (and (pair? form) (eq? (car form) keyword)))

;; Chez has no (scheme base), but most of its names.
(define (spliced forms)
  (fold-right (lambda (form rest)
                (cond [(starts? form 'begin) (append (spliced (cdr form)) rest)]
                      [(starts? form 'import) rest]
                      [else (cons form rest)]))
              '() forms))

(define (read-forms file)
  (call-with-input-file file
    (lambda (port)
      (do ([form (read port) (read port)] [forms '() (cons form forms)])
          ((eof-object? form) (spliced (reverse forms)))))))

(define (expression? form macros)
  (guard (problem [(syntax-violation? problem) #f])
    (expand `(lambda () ,@macros (if #f ,form)))))

;; A body has its definitions first, and none twice. So an expression becomes the definition of a
;; new name, and a second definition an assignment.
(define (as-procedure forms)
  (define defined (make-eq-hashtable))
  (define (effect form) `(define ,(gensym) (begin ,form #f)))
  (define (definition form)
    (let ([target (cadr form)])
      (cond [(pair? target)
             (definition `(define ,(car target) (lambda ,(cdr target) ,@(cddr form))))]
            [(hashtable-ref defined target #f) (effect `(set! ,@(cdr form)))]
            [else (hashtable-set! defined target #t) form])))
  (let next ([forms forms] [macros '()] [body '()])
    (if (null? forms)
        `(lambda () ,@(reverse body) #f)
        (let ([form (car forms)])
          (next (cdr forms)
                (if (starts? form 'define-syntax) (cons form macros) macros)
                (cons (cond [(starts? form 'define) (definition form)]
                            [(expression? form macros) (effect form)]
                            [else form])
                      body))))))

(define (nanoseconds)
  (let ([now (current-time 'time-monotonic)])
    (+ (* (time-second now) 1000000000) (time-nanosecond now))))

;; As varelim does, it first collects the garbage of loading and touches the memory that the next
;; allocations take, and it keeps the output in memory.
(define (measure program)
  (do ([round 0 (+ round 1)]) ((= round 2))
    (make-list (quotient (collect-trip-bytes) 16) 0)
    (collect))
  (let* ([output (open-output-string)]
         [start (nanoseconds)]
         [status (call/cc (lambda (leave)
                            (parameterize ([current-output-port output]
                                           [exit-handler (lambda status (leave status))])
                              (program)
                              '())))]
         [elapsed (- (nanoseconds) start)])
    (unless (member status '(() (0) (#t)))
      (apply exit status))
    (printf "~a\n~a\n" (get-output-string output) elapsed)))

(let ([action (car (command-line-arguments))] [file (cadr (command-line-arguments))])
  (case (string->symbol action)
    [(compile) (compile-to-file `((define whole-program ,(as-procedure (read-forms file))))
                                (caddr (command-line-arguments)))]
    [(run) (load file) (measure (top-level-value 'whole-program))]
    [(interpret) (measure (interpret (as-procedure (read-forms file))))]))
