(* The benchmarks in OCaml. Its functions are curried as they stand, so the two styles differ only
   in how the paper's programs recurse: by name when idiomatic, and otherwise through
   self-application or references, as the .lam files do. Usage: benchmarks STYLE PROGRAM SIZE *)

let rec fib (n : int) : int = if n <= 1 then 1 else fib (n - 2) + fib (n - 1)

let rec ack (m : int) (n : int) : int =
  if m = 0 then n + 1 else if n = 0 then ack (m - 1) 1 else ack (m - 1) (ack m (n - 1))

let rec down (k : int) : int list = if k = 0 then [] else k :: down (k - 1)

let rec insert (x : int) : int list -> int list = function
  | first :: rest when x > first -> first :: insert x rest
  | sorted -> x :: sorted

let rec sort : int list -> int list = function [] -> [] | x :: rest -> insert x (sort rest)

let rec weigh (position : int) (total : int) : int list -> int = function
  | [] -> total
  | x :: rest -> weigh (position + 1) (total + (position * x)) rest

let rec safe (column : int) (distance : int) : int list -> bool = function
  | [] -> true
  | other :: rest ->
      other <> column && other <> column + distance && other <> column - distance
      && safe column (distance + 1) rest

let rec queens (n : int) (rows : int) (column : int) (placed : int list) : int =
  if rows = 0 then 1
  else if column = 0 then 0
  else
    (if safe column 1 placed then queens n (rows - 1) n (column :: placed) else 0)
    + queens n rows (column - 1) placed

let rec tak (x : int) (y : int) (z : int) : int =
  if y < x then tak (tak (x - 1) y z) (tak (y - 1) z x) (tak (z - 1) x y) else z

let rec randoms (k : int) (seed : int) : int list =
  if k = 0 then [] else (seed mod 1000) :: randoms (k - 1) (seed * 16807 mod 2147483647)

let rec alternate : int list -> int list = function
  | x :: _ :: rest -> x :: alternate rest
  | short -> short

let rec merge (left : int list) (right : int list) : int list =
  match (left, right) with
  | [], rest | rest, [] -> rest
  | x :: xs, y :: ys -> if x <= y then x :: merge xs right else y :: merge left ys

let rec merge_sort : int list -> int list = function
  | _ :: (_ :: _ as rest) as all -> merge (merge_sort (alternate all)) (merge_sort (alternate rest))
  | short -> short

let rec merge_sorts (seed : int) (total : int) : int =
  if seed = 0 then total else merge_sorts (seed - 1) (weigh 1 total (merge_sort (randoms 1000 seed)))

let rec range (low : int) (high : int) : int list =
  if low > high then [] else low :: range (low + 1) high

let rec strike (prime : int) : int list -> int list = function
  | [] -> []
  | x :: rest -> if x mod prime = 0 then strike prime rest else x :: strike prime rest

let rec count (found : int) : int list -> int = function
  | [] -> found
  | prime :: rest -> count (found + 1) (strike prime rest)

let rec sieves (limit : int) (found : int) : int =
  if limit = 0 then found else sieves (limit - 1) (count found (range 2 limit))

type numeral = { repeat : 'a. ('a -> 'a) -> 'a -> 'a } [@@unboxed]

let church (n : int) : int =
  let successor (a : numeral) : numeral = { repeat = (fun f x -> f (a.repeat f x)) } in
  let predecessor (a : numeral) : numeral =
    { repeat = (fun f x -> a.repeat (fun g h -> h (g f)) (fun _ -> x) Fun.id) }
  in
  let plus (a : numeral) (b : numeral) : numeral =
    { repeat = (fun f x -> a.repeat f (b.repeat f x)) }
  in
  let times (a : numeral) (b : numeral) : numeral = { repeat = (fun f -> a.repeat (b.repeat f)) } in
  let rec numeral (k : int) : numeral =
    if k = 0 then { repeat = (fun _ x -> x) } else successor (numeral (k - 1))
  in
  let a = numeral n in
  (plus (times (times a a) (predecessor a)) a).repeat (fun k -> k + 1) 0

let pipeline (n : int) : int =
  let numbers = range 1 n in
  let pass (k : int) : int =
    List.map (fun x -> (x * x) + k) numbers
    |> List.filter (fun y -> y mod 3 = 0)
    |> List.fold_left (fun sum y -> sum + y) 0
  in
  List.fold_left (fun total k -> total + pass k) 0 numbers

let rec choose (row : int) (column : int) (return : int -> int) : int =
  if column = 0 || column = row then return 1
  else
    choose (row - 1) (column - 1) (fun left ->
        choose (row - 1) column (fun right -> return (left + right)))

let rec shorter (x : int list) (y : int list) : bool =
  match (x, y) with _, [] -> false | [], _ -> true | _ :: xs, _ :: ys -> shorter xs ys

let rec takl (x : int list) (y : int list) (z : int list) : int list =
  match (x, y, z) with
  | _ when not (shorter y x) -> z
  | _ :: xs, _ :: ys, _ :: zs -> takl (takl xs y z) (takl ys z x) (takl zs x y)
  | _ -> invalid_arg "takl"

let rec cpstak (x : int) (y : int) (z : int) (return : int -> int) : int =
  if y < x then
    cpstak (x - 1) y z (fun first ->
        cpstak (y - 1) z x (fun second ->
            cpstak (z - 1) x y (fun third -> cpstak first second third return)))
  else return z

let escape (body : (int -> int) -> int) : int =
  let exception Leave of int in
  try body (fun result -> raise_notrace (Leave result)) with Leave result -> result

let rec ctak (leave : int -> int) (x : int) (y : int) (z : int) : int =
  if y < x then
    escape (fun k ->
        ctak k
          (escape (fun k -> ctak k (x - 1) y z))
          (escape (fun k -> ctak k (y - 1) z x))
          (escape (fun k -> ctak k (z - 1) x y)))
  else leave z

type tree = Node of tree list [@@unboxed]

let rec tree (depth : int) : tree =
  Node (if depth = 0 then [] else [ tree (depth - 1); tree (depth - 1) ])

let rec nodes : tree -> int = function
  | Node (left :: right :: _) -> 1 + nodes left + nodes right
  | Node _ -> 1

let binary_trees (n : int) : int list =
  let rec repeat (times : int) (depth : int) (total : int) : int =
    if times = 0 then total else repeat (times - 1) depth (total + nodes (tree depth))
  in
  let stretched = nodes (tree (n + 1)) in
  let old = tree n in
  let rec from (depth : int) : int list =
    if depth > n then [ nodes old ]
    else
      let count = repeat (1 lsl (n - depth + 4)) depth 0 in
      count :: from (depth + 2)
  in
  stretched :: from 4

let idiomatic (program : string) (n : int) : int =
  match List.hd (String.split_on_char '-' program) with
  | "fib" -> fib n
  | "ack" -> ack 3 n
  | "sort" -> weigh 1 0 (sort (down n))
  | "queens" -> queens n n n []
  | "tak" -> tak (3 * n) (2 * n) n
  | "mergesort" -> merge_sorts n 0
  | "sieve" -> sieves n 0
  | "church" -> church n
  | "pipeline" -> pipeline n
  | "binomial" -> choose (2 * n) n Fun.id
  | "takl" -> List.length (takl (down (2 * n)) (down n) (down (3 * n / 5)))
  | "cpstak" -> cpstak (2 * n) n ((n / 2) + 1) Fun.id
  | "ctak" -> escape (fun k -> ctak k (3 * n) (2 * n) n)
  | _ -> invalid_arg program

(* Self-application needs a recursive type, which -rectypes allows. *)
let omega (f : ('self -> 'a as 'self)) : 'a = f f
let unset (_ : 'a) : 'b = failwith "unset reference"

let sort_omega (n : int) : int =
  let insert =
    omega (fun f (x : int) -> function
      | first :: rest when x > first -> first :: f f x rest | sorted -> x :: sorted)
  in
  let sort = omega (fun f -> function [] -> [] | x :: rest -> insert x (f f rest)) in
  weigh 1 0 (sort (omega (fun f k -> if k = 0 then [] else k :: f f (k - 1)) n))

let sort_imp (n : int) : int =
  let insert = ref unset and sort = ref unset in
  (insert :=
     fun (x : int) -> function
       | first :: rest when x > first -> first :: !insert x rest | sorted -> x :: sorted);
  (sort := function [] -> [] | x :: rest -> !insert x (!sort rest));
  weigh 1 0 (!sort (down n))

let queens_imp (n : int) : int =
  let safe = ref unset and count = ref unset in
  (safe :=
     fun (column : int) distance -> function
       | [] -> true
       | other :: rest ->
           other <> column && other <> column + distance && other <> column - distance
           && !safe column (distance + 1) rest);
  (count :=
     fun n rows column placed ->
       if rows = 0 then 1
       else if column = 0 then 0
       else
         (if !safe column 1 placed then !count n (rows - 1) n (column :: placed) else 0)
         + !count n rows (column - 1) placed);
  !count n n n []

let curried (program : string) (size : int) : int =
  match program with
  | "fib-omega" -> omega (fun f n -> if n <= 1 then 1 else f f (n - 2) + f f (n - 1)) size
  | "fib-imp" ->
      let f = ref unset in
      (f := fun n -> if n <= 1 then 1 else !f (n - 2) + !f (n - 1));
      !f size
  | "ack-omega" ->
      omega
        (fun f m n ->
          if m = 0 then n + 1 else if n = 0 then f f (m - 1) 1 else f f (m - 1) (f f m (n - 1)))
        3 size
  | "ack-imp" ->
      let f = ref unset in
      (f :=
         fun m n -> if m = 0 then n + 1 else if n = 0 then !f (m - 1) 1 else !f (m - 1) (!f m (n - 1)));
      !f 3 size
  | "sort-omega" -> sort_omega size
  | "sort-imp" -> sort_imp size
  | "queens-imp" -> queens_imp size
  | _ -> idiomatic program size

let answer (style : string) (program : string) (size : int) : string =
  if program = "binary-trees" then
    "[" ^ String.concat ", " (List.map string_of_int (binary_trees size)) ^ "]"
  else string_of_int ((if style = "curried" then curried else idiomatic) program size)

(* As varelim does before a sample, it touches the memory that the next allocations take. *)
let warm_up () : unit =
  for _ = 1 to (Gc.get ()).minor_heap_size / 2 do
    ignore (Sys.opaque_identity (ref 0))
  done;
  Gc.minor ()

let () =
  let size = int_of_string Sys.argv.(3) in
  warm_up ();
  let start = Sys.time () in
  let result = answer Sys.argv.(1) Sys.argv.(2) size in
  Printf.printf "%s\n%.0f\n" result ((Sys.time () -. start) *. 1e9)
