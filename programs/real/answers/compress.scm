;; Cuts the text into LZW's phrases with a table of strings. The length of an optimal code is the
;; sum of the weights that Huffman's method joins. Nothing is encoded or decoded.
(include "common.scm")

(define vocabulary
  '("the " "of " "a " "river " "runs " "under " "old " "stone " "bridge " "and " "turns " "mill "
    "wheel, " "slowly. " "Morning " "light "))

(define text
  (string-concatenate
   (map (lambda (k)
          (pick vocabulary (min (modulo (noise k) 16) (modulo (quotient (noise k) 16) 16))))
        (from-one size))))

(define uses (make-hash-table))

(let scan ((start 0) (end 1))
  (let ((phrase (substring text start end))
        (longer (and (< end (string-length text)) (substring text start (+ end 1)))))
    (cond ((and longer (hash-ref uses longer)) (scan start (+ end 1)))
          (else (hash-set! uses phrase (+ 1 (hash-ref uses phrase 0)))
                (when longer
                  (hash-set! uses longer 0)
                  (scan end (+ end 1)))))))

(define counts (sort (filter positive? (hash-map->list (lambda (phrase count) count) uses)) <))

(define (bits weights total)
  (match weights
    ((a b . rest) (bits (merge (list (+ a b)) rest <) (+ total a b)))
    (_ total)))

(answer (list (string-length text) (apply + counts) (bits counts 0) (mix-text text 0)))
