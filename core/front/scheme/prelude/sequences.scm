;;; Characters, strings, vectors and bytevectors.

(define char=? (%chained %char=?))
(define char<? (%chained %char<?))
(define char>? (%chained %char>?))
(define char<=? (%chained %char<=?))
(define char>=? (%chained %char>=?))
(define char-ci=? (%chained %char=? char-foldcase))
(define char-ci<? (%chained %char<? char-foldcase))
(define char-ci>? (%chained %char>? char-foldcase))
(define char-ci<=? (%chained %char<=? char-foldcase))
(define char-ci>=? (%chained %char>=? char-foldcase))

(define string=? (%chained %string=?))
(define string<? (%chained %string<?))
(define string>? (%chained %string>?))
(define string<=? (%chained %string<=?))
(define string>=? (%chained %string>=?))
(define string-ci=? (%chained %string=? string-foldcase))
(define string-ci<? (%chained %string<? string-foldcase))
(define string-ci>? (%chained %string>? string-foldcase))
(define string-ci<=? (%chained %string<=? string-foldcase))
(define string-ci>=? (%chained %string>=? string-foldcase))

(define make-string (%optional (%make-string count) #\space))
(define make-vector (%optional (%make-vector count) 0))
(define make-bytevector (%optional (%make-bytevector count) 0))

(define (string . characters) (list->string characters))
(define (vector . items) (list->vector items))
(define (bytevector . bytes) (%bytevector bytes))

(define (string-append . strings) (%string-append strings))
(define (vector-append . vectors) (%vector-append vectors))
(define (bytevector-append . bytevectors) (%bytevector-append bytevectors))

(define string-copy (%ranged (%string-copy string)))
(define vector-copy (%ranged (%vector-copy vector)))
(define bytevector-copy (%ranged (%bytevector-copy bytevector)))

(define string-copy! (%ranged (%string-copy! to at from)))
(define vector-copy! (%ranged (%vector-copy! to at from)))
(define bytevector-copy! (%ranged (%bytevector-copy! to at from)))

(define string-fill! (%ranged (%string-fill! string character)))
(define vector-fill! (%ranged (%vector-fill! vector item)))

(define string->list (%ranged (%string->list string)))
(define vector->list (%ranged (%vector->list vector)))
(define string->utf8 (%ranged (%string->utf8 string)))
(define utf8->string (%ranged (%utf8->string bytevector)))

(define (%string->vector string start end) (list->vector (%string->list string start end)))
(define (%vector->string vector start end) (list->string (%vector->list vector start end)))
(define string->vector (%ranged (%string->vector string)))
(define vector->string (%ranged (%vector->string vector)))

;; A procedure that calls another on the items of its sequences, up to the length of the shortest.
;; `keep` joins each result to `results`, which `finish` may name.
(define-syntax %traversal
  (syntax-rules ()
    ((_ length item (results) keep finish)
     (case-lambda
       ((procedure sequence)
        (do ((index 0 (+ index 1))
             (results '() (keep (procedure (item sequence index)) results)))
            ((= index (length sequence)) finish)))
       ((procedure first . others)
        (let* ((all (cons first others))
               (count (%fold %min (length first) (map length others))))
          (do ((index 0 (+ index 1))
               (results '()
                        (keep (%apply procedure (map (lambda (one) (item one index)) all))
                              results)))
              ((= index count) finish))))))))

(define vector-map
  (%traversal vector-length vector-ref (results) cons (list->vector (reverse results))))
(define string-map
  (%traversal string-length string-ref (results) cons (list->string (reverse results))))
(define vector-for-each (%traversal vector-length vector-ref (results) begin (begin)))
(define string-for-each (%traversal string-length string-ref (results) begin (begin)))
