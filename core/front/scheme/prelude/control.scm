;;; Calls, multiple values, escapes, the dynamic environment, exceptions and promises.

(define (%apply procedure arguments)
  (let ((fitted (%fit procedure arguments)))
    (let loop ((function (car fitted)) (rest (cdr fitted)))
      (if (null? (cdr rest))
          (%apply-function function (car rest))
          (loop (%apply-function function (car rest)) (cdr rest))))))

(define apply
  (case-lambda
    ((procedure arguments) (%apply procedure arguments))
    ((procedure first . rest)
     (%apply procedure
             (let spread ((first first) (rest rest))
               (if (null? rest) first (cons first (spread (car rest) (cdr rest)))))))))

(define values
  (case-lambda
    ((value) value)
    (all (%values all))))

(define (%receive results consumer)
  (if (%values? results)
      (%apply consumer (%values->list results))
      (consumer results)))

(define (call-with-values producer consumer) (%receive (producer) consumer))

;;; The dynamic environment

;; The exception handlers, innermost first.
(define %handlers '())

;; For each dynamic-wind that is entered, innermost first: #(before after handlers depth).
(define %winders '())

(define (%depth winders) (if (null? winders) 0 (vector-ref (car winders) 3)))

(define (%wind! winders which)
  (set! %winders (cdr winders))
  (set! %handlers (vector-ref (car winders) 2))
  ((vector-ref (car winders) which)))

;; Leaves and enters extents until the winders are these. The caller then sets the handlers.
(define (%travel! target)
  (cond ((eq? %winders target))
        ((< (%depth %winders) (%depth target))
         (%travel! (cdr target))
         (%wind! target 0)
         (set! %winders target))
        (else (%wind! %winders 1) (%travel! target))))

(define (dynamic-wind before thunk after)
  (before)
  (let ((outer %winders))
    (set! %winders (cons (vector before after %handlers (+ (%depth outer) 1)) outer))
    (let ((results (thunk)))
      (set! %winders outer)
      (after)
      results)))

(define (call-with-current-continuation receiver)
  (%escape
   (lambda (escape)
     (let ((winders %winders) (handlers %handlers))
       (define (continuation results)
         (%require-live escape)
         (unless (eq? winders %winders) (%travel! winders))
         (set! %handlers handlers)
         (%apply-function escape results))
       (receiver (case-lambda
                   ((value) (continuation value))
                   (all (continuation (%values all)))))))))

(define (call/cc receiver) (call-with-current-continuation receiver))

;; The same, if `continuation` is #f. Otherwise that is the current one: see escapes.h.
(define (%call/cc-in continuation receiver)
  (if continuation (receiver continuation) (call-with-current-continuation receiver)))

;; Given this key, a parameter gives a pair of its converter and its setter.
(define %parameter-key (list 'parameter))

(define (%parameter get set convert)
  (define %parameter-object
    (case-lambda
      (() (get))
      ((key)
       (if (eq? key %parameter-key)
           (cons convert set)
           (error "a parameter takes no argument, and is given" key)))))
  %parameter-object)

(define make-parameter
  (case-lambda
    ((value) (make-parameter value (lambda (value) value)))
    ((given convert)
     (let ((value (convert given)))
       (%parameter (lambda () value) (lambda (new) (set! value new)) convert)))))

;; A procedure that exchanges the parameter's value with the one that it holds.
(define (%binding parameter given)
  (unless (%named? parameter '%parameter-object)
    (%type-error 'parameterize "a parameter" parameter))
  (let* ((parts (parameter %parameter-key))
         (held ((car parts) given)))
    (lambda ()
      (let ((current (parameter)))
        ((cdr parts) held)
        (set! held current)))))

(define (%parameterize bindings thunk)
  (dynamic-wind (lambda () (for-each (lambda (exchange!) (exchange!)) bindings))
                thunk
                (lambda () (for-each (lambda (exchange!) (exchange!)) (reverse bindings)))))

;;; Exceptions

(define (with-exception-handler handler thunk)
  (unless (procedure? handler) (%type-error 'with-exception-handler "a procedure" handler))
  (%on-error raise)
  (let ((outer %handlers))
    (set! %handlers (cons handler outer))
    (let ((results (thunk)))
      (set! %handlers outer)
      results)))

(define (%call-handler raised)
  (when (null? %handlers) (%uncaught raised))
  (let ((handler (car %handlers)))
    (set! %handlers (cdr %handlers))
    (handler raised)))

(define (raise raised)
  (%call-handler raised)
  (%handler-returned raised))

(define (raise-continuable raised)
  (let* ((handlers %handlers)
         (results (%call-handler raised)))
    (set! %handlers handlers)
    results))

(define (error message . irritants) (raise (%make-error message irritants)))

;; The tests run in the dynamic environment of the guard, but still on top of the `raise`. So if none
;; holds, the handler can raise again from there with no continuation to enter.
(define (%guard body choose)
  (let ((winders %winders) (handlers %handlers))
    ((%escape
      (lambda (escape)
        (let ((results
               (with-exception-handler
                (lambda (raised)
                  (let ((inside %winders))
                    (%travel! winders)
                    (set! %handlers handlers)
                    (let ((chosen (choose raised)))
                      (when chosen (%apply-function escape chosen))
                      (%travel! inside)
                      (set! %handlers handlers)
                      (raise-continuable raised))))
                body)))
          (lambda () results)))))))

;;; Promises. Each holds a pair, which others may come to share: (#t . value) or (#f . thunk).

(define %promise (%record-type 'promise 1))

(define (promise? value) (%record? %promise value))

(define (%make-promise done? contents) (%record-init! (%record %promise) 0 (cons done? contents)))

(define (make-promise value) (if (promise? value) value (%make-promise #t value)))

(define (force promise)
  (cond ((not (promise? promise)) promise)
        ((car (%record-item promise 0)) (cdr (%record-item promise 0)))
        (else
         (let* ((next ((cdr (%record-item promise 0))))
                (state (%record-item promise 0)))
           (unless (promise? next) (%type-error 'delay-force "a promise" next))
           (unless (car state)
             (set-car! state (car (%record-item next 0)))
             (set-cdr! state (cdr (%record-item next 0)))
             (%record-init! next 0 state))
           (force promise)))))

;;; The end of the program

;; The escape from the whole program, which the lowering puts inside %with-exit if this is reached.
(define %exit #f)

(define (%with-exit program)
  (%escape (lambda (escape)
             (set! %exit escape)
             (%apply-function program '()))))

(define (%recover)
  (%travel! '())
  (set! %handlers '()))

(define emergency-exit
  (case-lambda
    (() (emergency-exit #t))
    ((status) (%apply-function %exit (%exit-code status)))))

(define exit
  (case-lambda
    (() (exit #t))
    ((status)
     (let ((code (%exit-code status)))
       (%travel! '())
       (%apply-function %exit code)))))

;;; Left out

(define eval (%left-out eval "evaluation at run time"))
(define load (%left-out load "evaluation at run time"))
(define environment (%left-out environment "evaluation at run time"))
(define interaction-environment (%left-out interaction-environment "evaluation at run time"))
(define null-environment (%left-out null-environment "evaluation at run time"))
(define scheme-report-environment (%left-out scheme-report-environment "evaluation at run time"))
