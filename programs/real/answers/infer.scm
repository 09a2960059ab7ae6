;; Unifies in place, and has no type schemes: a name bound by `let` is typed again at each use.
;; A type is `int`, a list that starts with its constructor, or a vector of one: an unknown.
(include "common.scm")

(define (fresh) (vector #f))
(define (resolved type)
  (if (and (vector? type) (vector-ref type 0)) (resolved (vector-ref type 0)) type))
(define (occurs? unknown type)
  (let ((type (resolved type)))
    (or (eq? unknown type) (and (pair? type) (any (lambda (t) (occurs? unknown t)) (cdr type))))))

(define (unify! left right)
  (let ((a (resolved left)) (b (resolved right)))
    (cond ((eq? a b))
          ((vector? a) (if (occurs? a b) (throw 'untyped) (vector-set! a 0 b)))
          ((vector? b) (unify! b a))
          ((and (pair? a) (pair? b) (eq? (car a) (car b))) (for-each unify! (cdr a) (cdr b)))
          (else (throw 'untyped)))))

(define (scheme make) (lambda () (make (fresh) (fresh))))

;; Each name with a procedure that gives its type.
(define library
  `((succ . ,(scheme (lambda (a b) '(-> int int))))
    (single . ,(scheme (lambda (a b) `(-> ,a (list ,a)))))
    (cons . ,(scheme (lambda (a b) `(-> ,a (-> (list ,a) (list ,a))))))
    (first . ,(scheme (lambda (a b) `(-> (* ,a ,b) ,a))))
    (const . ,(scheme (lambda (a b) `(-> ,a (-> ,b ,a)))))
    (map . ,(scheme (lambda (a b) `(-> (-> ,a ,b) (-> (list ,a) (list ,b))))))))

;; The type of the term that the seed stands for. Its depth is the name that it binds.
(define (type-of seed depth scope)
  (define (inner i scope) (type-of (noise (+ seed i)) (- depth 1) scope))
  (define (of-some-name) ((cdr (pick scope (noise seed)))))
  (define (binding copies typer) (append (make-list copies (cons depth typer)) scope))
  (define (applied function argument)
    (let ((result (fresh)))
      (unify! function `(-> ,argument ,result))
      result))
  (define (of-let copies)
    (inner 1 scope)
    (inner 2 (binding copies (lambda () (inner 1 scope)))))
  (match (cons depth (modulo seed 8))
    ((0 . 0) 'int)
    ((0 . _) (of-some-name))
    ((_ . 0) (applied (inner 1 scope) (inner 2 scope)))
    ((_ . 1) (applied (of-some-name) (inner 1 scope)))
    ((_ . 2) `(* ,(inner 1 scope) ,(inner 2 scope)))
    ((_ . 3) (of-let 2))
    ((_ . 4) (of-let 1))
    (_ (let ((parameter (fresh))) `(-> ,parameter ,(inner 1 (binding 2 (lambda () parameter))))))))

(define (type-text type)
  (define count 0)
  (let text ((type type))
    (match (resolved type)
      ('int "int")
      ((? string? name) name)
      ((? vector? unknown)
       (vector-set! unknown 0 (format #f "t~a" count))
       (set! count (+ count 1))
       (text unknown))
      (('list item) (format #f "[~a]" (text item)))
      ((operator a b) (let ((left (text a))) (format #f "(~a ~a ~a)" left operator (text b)))))))

(define texts
  (filter-map (lambda (k)
                (catch 'untyped (lambda () (type-text (type-of (noise k) 5 library))) (const #f)))
              (from-one size)))

(answer (vector (length texts) (fold mix-text 0 texts)))
