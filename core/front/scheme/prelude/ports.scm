;;; Input, output and the system.

(define (%port-parameter which name port?)
  (%parameter (lambda () (%current-port which))
              (lambda (port) (%set-current-port! which port))
              (lambda (port) (if (port? port) port (%type-error name "a port of its kind" port)))))

(define current-input-port (%port-parameter 0 'current-input-port input-port?))
(define current-output-port (%port-parameter 1 'current-output-port output-port?))
(define current-error-port (%port-parameter 2 'current-error-port output-port?))

(define (%input) (%current-port 0))
(define (%output) (%current-port 1))

(define (input-port-open? port) (and (%open? port) (input-port? port)))
(define (output-port-open? port) (and (%open? port) (output-port? port)))

(define (close-input-port port)
  (if (input-port? port) (close-port port) (%type-error 'close-input-port "an input port" port)))

(define (close-output-port port)
  (if (output-port? port) (close-port port) (%type-error 'close-output-port "an output port" port)))

(define (open-output-string) (%open-output #f))
(define (open-output-bytevector) (%open-output #t))
(define (open-input-file name) (%open-input-file name #f))
(define (open-output-file name) (%open-output-file name #f))
(define (open-binary-input-file name) (%open-input-file name #t))
(define (open-binary-output-file name) (%open-output-file name #t))

(define (call-with-port port procedure)
  (let ((results (procedure port)))
    (close-port port)
    results))

(define (call-with-input-file name procedure) (call-with-port (open-input-file name) procedure))
(define (call-with-output-file name procedure) (call-with-port (open-output-file name) procedure))

(define (with-input-from-file name thunk)
  (call-with-input-file name (lambda (port) (parameterize ((current-input-port port)) (thunk)))))

(define (with-output-to-file name thunk)
  (call-with-output-file name (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

;;; Input

(define (eof-object) (%eof-object '()))

(define read (%optional (%read) (%input)))
(define read-char (%optional (%read-char) (%input)))
(define peek-char (%optional (%peek-char) (%input)))
(define read-line (%optional (%read-line) (%input)))
(define read-string (%optional (%read-string count) (%input)))
(define char-ready? (%optional (%ready?) (%input)))
(define read-u8 (%optional (%read-u8) (%input)))
(define peek-u8 (%optional (%peek-u8) (%input)))
(define u8-ready? (%optional (%ready?) (%input)))
(define read-bytevector (%optional (%read-bytevector count) (%input)))

;; A procedure of a sequence, and optionally a port, a start and an end.
(define-syntax %ranged-on-port
  (syntax-rules ()
    ((_ operation default)
     (case-lambda
       ((sequence) (operation sequence default 0 (begin)))
       ((sequence port) (operation sequence port 0 (begin)))
       ((sequence port start) (operation sequence port start (begin)))
       ((sequence port start end) (operation sequence port start end))))))

(define read-bytevector! (%ranged-on-port %read-bytevector! (%input)))

;;; Output

(define display (%optional (%display value) (%output)))
(define write (%optional (%write value) (%output)))
(define write-shared (%optional (%write-shared value) (%output)))
(define write-simple (%optional (%write-simple value) (%output)))
(define newline (%optional (%newline) (%output)))
(define write-char (%optional (%write-char character) (%output)))
(define write-u8 (%optional (%write-u8 byte) (%output)))
(define flush-output-port (%optional (%flush-output-port) (%output)))
(define write-string (%ranged-on-port %write-string (%output)))
(define write-bytevector (%ranged-on-port %write-bytevector (%output)))

;;; The system

(define (features) (list-copy (%features)))
(define (command-line) (%command-line '()))

(define (get-environment-variables) (%environment '()))

(define (get-environment-variable name)
  (unless (string? name) (%type-error 'get-environment-variable "a string" name))
  (let ((entry (assoc name (get-environment-variables))))
    (and entry (cdr entry))))

(define (jiffies-per-second) 1000000)
(define (current-jiffy) (%clock #f))
(define (current-second) (/ (%clock #t) 1e6))
