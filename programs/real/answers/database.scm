;; One pass over the orders, into a hash table: there is no query and no join.
(include "common.scm")

(define cities '("Lisbon" "Lima" "Lille" "Oslo" "Osaka" "Kraków" "Kyoto" "Quito"))
(define totals (make-hash-table))

(do ((k 1 (+ k 1))) ((> k size))
  (let* ((r (noise (+ k 1000)))
         (customer (+ 1 (modulo r (+ 1 (quotient size 10)))))
         (product (+ 1 (modulo (quotient r 1000) 40)))
         (items (+ 1 (modulo (quotient r 100000) 9)))
         (price (+ 5 (modulo (noise (+ product 500)) 95)))
         (key (format #f "~a item-~a" (pick cities (noise customer)) product)))
    (when (>= items 2)
      (match (hash-ref totals key '(0 0 0))
        ((revenue orders most)
         (hash-set! totals key
                    (list (+ revenue (* items price)) (+ orders 1) (max most items))))))))

(define ranked
  (sort (hash-map->list cons totals)
        (lambda (a b)
          (if (= (cadr a) (cadr b)) (string<? (car a) (car b)) (> (cadr a) (cadr b))))))

(answer (map (lambda (row) (apply format #f "~a ~a ~a ~a" row))
             (take ranked (min 3 (length ranked)))))
