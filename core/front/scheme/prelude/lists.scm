;;; Lists, booleans and symbols.

(define (list . items) items)

(define (caaar x) (car (caar x)))
(define (caadr x) (car (cadr x)))
(define (cadar x) (car (cdar x)))
(define (caddr x) (car (cddr x)))
(define (cdaar x) (cdr (caar x)))
(define (cdadr x) (cdr (cadr x)))
(define (cddar x) (cdr (cdar x)))
(define (cdddr x) (cdr (cddr x)))
(define (caaaar x) (caar (caar x)))
(define (caaadr x) (caar (cadr x)))
(define (caadar x) (caar (cdar x)))
(define (caaddr x) (caar (cddr x)))
(define (cadaar x) (cadr (caar x)))
(define (cadadr x) (cadr (cadr x)))
(define (caddar x) (cadr (cdar x)))
(define (cadddr x) (cadr (cddr x)))
(define (cdaaar x) (cdar (caar x)))
(define (cdaadr x) (cdar (cadr x)))
(define (cdadar x) (cdar (cdar x)))
(define (cdaddr x) (cdar (cddr x)))
(define (cddaar x) (cddr (caar x)))
(define (cddadr x) (cddr (cadr x)))
(define (cdddar x) (cddr (cdar x)))
(define (cddddr x) (cddr (cddr x)))

;; The value, if a walk over `list` has ended at the empty list.
(define-syntax %at-end
  (syntax-rules ()
    ((_ who rest list value) (if (null? rest) value (%type-error 'who "a list" list)))))

(define make-list (%optional (%make-list count) (begin)))

(define (%make-list count fill)
  (unless (and (exact-integer? count) (>= count 0))
    (%type-error 'make-list "an exact integer that is not negative" count))
  (do ((count count (- count 1)) (list '() (cons fill list)))
      ((eq? count 0) list)))

(define (%append list tail)
  (if (pair? list)
      (cons (car list) (%append (cdr list) tail))
      (%at-end append list list tail)))

(define append
  (case-lambda
    ((a b) (%append a b))
    ((a b c) (%append a (%append b c)))
    (lists
     (let join ((lists lists))
       (cond ((null? lists) '())
             ((null? (cdr lists)) (car lists))
             (else (%append (car lists) (join (cdr lists)))))))))

(define (reverse list)
  (do ((rest list (cdr rest)) (reversed '() (cons (car rest) reversed)))
      ((not (pair? rest)) (%at-end reverse rest list reversed))))

;; What is left of a list after `index` items. With `needs-item?` that must be a pair.
(define (%drop who list index needs-item?)
  (unless (and (exact-integer? index) (>= index 0))
    (%type-error who "an exact integer that is not negative" index))
  (let loop ((rest list) (left index))
    (cond ((pair? rest) (if (eq? left 0) rest (loop (cdr rest) (- left 1))))
          ((and (eq? left 0) (not needs-item?)) rest)
          (else (%range-error who index (- index left (if needs-item? 0 -1)))))))

(define (list-tail list index) (%drop 'list-tail list index #f))
(define (list-ref list index) (car (%drop 'list-ref list index #t)))
(define (list-set! list index item) (set-car! (%drop 'list-set! list index #t) item))

(define (list-copy list) (if (pair? list) (cons (car list) (list-copy (cdr list))) list))

(define-syntax %member
  (syntax-rules ()
    ((_ who same? item list)
     (cond ((not (pair? list)) (%at-end who list list #f))
           ((same? item (car list)) list)
           (else (who item (cdr list)))))))

(define (memq item list) (%member memq eq? item list))
(define (memv item list) (%member memv eqv? item list))

(define member
  (case-lambda
    ((item list) (%member member equal? item list))
    ((item list same?)
     (let ((member (lambda (item rest) (member item rest same?))))
       (%member member same? item list)))))

(define-syntax %associate
  (syntax-rules ()
    ((_ who same? key list)
     (cond ((not (pair? list)) (%at-end who list list #f))
           ((not (pair? (car list))) (%type-error 'who "a pair in its list" (car list)))
           ((same? key (caar list)) (car list))
           (else (who key (cdr list)))))))

(define (assq key list) (%associate assq eq? key list))
(define (assv key list) (%associate assv eqv? key list))

(define assoc
  (case-lambda
    ((key list) (%associate assoc equal? key list))
    ((key list same?)
     (let ((assoc (lambda (key rest) (assoc key rest same?))))
       (%associate assoc same? key list)))))

;; Whether each list has a further item. All must be lists as far as that.
(define (%all-go-on? who lists)
  (cond ((null? lists) #t)
        ((pair? (car lists)) (%all-go-on? who (cdr lists)))
        ((null? (car lists)) #f)
        (else (%type-error who "a list" (car lists)))))

(define (%cars lists) (if (null? lists) '() (cons (caar lists) (%cars (cdr lists)))))
(define (%cdrs lists) (if (null? lists) '() (cons (cdar lists) (%cdrs (cdr lists)))))

;; The lets make them go from first to last, also where arguments are evaluated the other way.
(define map
  (case-lambda
    ((procedure list)
     (if (pair? list)
         (let ((first (procedure (car list))))
           (cons first (map procedure (cdr list))))
         (%at-end map list list '())))
    ((procedure a b)
     (if (and (pair? a) (pair? b))
         (let ((first (procedure (car a) (car b))))
           (cons first (map procedure (cdr a) (cdr b))))
         (begin (%all-go-on? 'map (list a b)) '())))
    ((procedure first . others)
     (let loop ((lists (cons first others)))
       (if (%all-go-on? 'map lists)
           (let ((first (%apply procedure (%cars lists))))
             (cons first (loop (%cdrs lists))))
           '())))))

(define for-each
  (case-lambda
    ((procedure list)
     (if (pair? list)
         (begin (procedure (car list)) (for-each procedure (cdr list)))
         (%at-end for-each list list (begin))))
    ((procedure first . others)
     (do ((lists (cons first others) (%cdrs lists)))
         ((not (%all-go-on? 'for-each lists)))
       (%apply procedure (%cars lists))))))

(define (%boolean value) (if (boolean? value) value (%type-error 'boolean=? "a boolean" value)))
(define (%symbol value) (if (symbol? value) value (%type-error 'symbol=? "a symbol" value)))

(define boolean=? (%chained eq? %boolean))
(define symbol=? (%chained eq? %symbol))
