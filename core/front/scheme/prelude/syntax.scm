;;; Derived forms. Those with any number of clauses are in derived.c.
;;;
;;; In all these files a definition starts a line, where prelude.c finds it, and a name that starts
;;; with % is one that programs do not see.

(define-syntax when
  (syntax-rules ()
    ((when test result ...) (if test (begin result ...)))))

(define-syntax unless
  (syntax-rules ()
    ((unless test result ...) (if test (begin) (begin result ...)))))

(define-syntax do
  (syntax-rules ()
    ((do ((name start step ...) ...) (test result ...) command ...)
     (let loop ((name start) ...)
       (if test
           (begin result ...)
           (begin command ... (loop (%step name step ...) ...)))))))

(define-syntax %step
  (syntax-rules ()
    ((_ name) name)
    ((_ name step) step)
    ((_ name . steps) (syntax-error "`do` takes at most one step for" name))))

;;; Multiple values

(define-syntax let*-values
  (syntax-rules ()
    ((let*-values ((formals value) ...) first more ...)
     (%receive-each ((formals value) ...) (let () first more ...)))))

(define-syntax %receive-each
  (syntax-rules ()
    ((_ () body) body)
    ((_ ((formals value) . bindings) body)
     (%receive value (lambda formals (%receive-each bindings body))))))

(define-syntax let-values
  (syntax-rules ()
    ((let-values ((formals value) ...) first more ...)
     (%evaluate-all ((formals value) ...) () (let () first more ...)))))

(define-syntax %evaluate-all
  (syntax-rules ()
    ((_ () bindings body) (%receive-each bindings body))
    ((_ ((formals value) . rest) (done ...) body)
     (let ((results value))
       (%evaluate-all rest (done ... (formals results)) body)))))

(define-syntax define-values
  (syntax-rules ()
    ((define-values (name ...) value)
     (%define-each (name ...) (%receive value (lambda (name ...) (list name ...)))))
    ((define-values (name ... . rest) value)
     (%define-each (name ... rest)
                   (%receive value (lambda (name ... . rest) (list name ... rest)))))))

(define-syntax %define-each
  (syntax-rules ()
    ((_ (name ...) items)
     (begin (define left items)
            (define name (let ((item (car left))) (set! left (cdr left)) item))
            ...))))

;;; The dynamic environment, and promises

(define-syntax parameterize
  (syntax-rules ()
    ((parameterize ((parameter value) ...) first more ...)
     (%parameterize (list (%binding parameter value) ...) (lambda () first more ...)))))

(define-syntax guard
  (syntax-rules ()
    ((guard (name clause ...) first more ...)
     (%guard (lambda () first more ...) (lambda (name) (%choose clause ...))))))

;; A thunk for the result of the clause that applies, or #f.
(define-syntax %choose
  (syntax-rules (else =>)
    ((_) #f)
    ((_ (else result ...)) (lambda () result ...))
    ((_ (test => receiver) . clauses)
     (let ((value test)) (if value (lambda () (receiver value)) (%choose . clauses))))
    ((_ (test) . clauses) (let ((value test)) (if value (lambda () value) (%choose . clauses))))
    ((_ (test result ...) . clauses) (if test (lambda () result ...) (%choose . clauses)))))

(define-syntax delay-force
  (syntax-rules ()
    ((delay-force expression) (%make-promise #f (lambda () expression)))))

(define-syntax delay
  (syntax-rules ()
    ((delay expression) (delay-force (%make-promise #t expression)))))

;;; For the prelude's own procedures

;; A procedure whose last two arguments, a start and an end, are optional.
(define-syntax %ranged
  (syntax-rules ()
    ((_ (operation argument ...))
     (case-lambda
       ((argument ...) (operation argument ... 0 (begin)))
       ((argument ... start) (operation argument ... start (begin)))
       ((argument ... start end) (operation argument ... start end))))))

;; A procedure whose last argument is optional.
(define-syntax %optional
  (syntax-rules ()
    ((_ (operation argument ...) default)
     (case-lambda
       ((argument ...) (operation argument ... default))
       ((argument ... last) (operation argument ... last))))))

;; A predicate that holds between each argument and the next, or between what `key` makes of them.
(define-syntax %chained
  (syntax-rules ()
    ((_ holds?) (%chained holds? begin))
    ((_ holds? key)
     (case-lambda
       ((a b) (holds? (key a) (key b)))
       ((a . rest)
        (let loop ((a (key a)) (rest rest) (so-far #t))
          (if (null? rest)
              (begin (holds? a a) so-far)
              (let ((b (key (car rest))))
                (loop b (cdr rest) (and (holds? a b) so-far))))))))))

;; A procedure that refuses to run, by name.
(define-syntax %left-out
  (syntax-rules ()
    ((_ name needed) (lambda arguments (%refuse 'name needed)))))
