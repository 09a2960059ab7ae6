(* Host functions. Each is curried, and does nothing until it has all its operands. *)

let[@inline] boolean b = if b then V_Bool true else V_Bool false
let[@inline never] overflow name = error "overflow: the result of `%s` does not fit in 63 bits" name
let[@inline never] by_zero name = error "division by zero: the right operand of `%s` is 0" name

let[@inline never] not_integers name a b =
  type_error name "an integer" (match a with V_Int _ -> b | _ -> a)

let[@inline never] not_a_pair name = function
  | V_Nil -> error "empty list: cannot take the `%s` of []" name
  | v -> type_error name "a list" v

let[@inline] primitive_add a b =
  match (a, b) with
  | V_Int x, V_Int y ->
    let sum = x + y in
    if (sum lxor x) land (sum lxor y) < 0 then overflow "+" else V_Int sum
  | _ -> not_integers "+" a b

let[@inline] primitive_subtract a b =
  match (a, b) with
  | V_Int x, V_Int y ->
    let difference = x - y in
    if (x lxor y) land (x lxor difference) < 0 then overflow "-" else V_Int difference
  | _ -> not_integers "-" a b

let[@inline] primitive_multiply a b =
  match (a, b) with
  | V_Int x, V_Int y ->
    let product = x * y in
    let small = (abs x lor abs y) lsr 31 = 0 in
    if small || x = 0 || (product / x = y && not (x = -1 && y = min_int)) then V_Int product
    else overflow "*"
  | _ -> not_integers "*" a b

let[@inline] primitive_divide a b =
  match (a, b) with
  | V_Int _, V_Int 0 -> by_zero "/"
  | V_Int x, V_Int y -> if x = min_int && y = -1 then overflow "/" else V_Int (x / y)
  | _ -> not_integers "/" a b

let[@inline] primitive_remainder a b =
  match (a, b) with
  | V_Int _, V_Int 0 -> by_zero "%"
  | V_Int x, V_Int y -> V_Int (x mod y)
  | _ -> not_integers "%" a b

let[@inline] primitive_less a b =
  match (a, b) with V_Int x, V_Int y -> boolean (x < y) | _ -> not_integers "<" a b

let[@inline] primitive_less_equal a b =
  match (a, b) with V_Int x, V_Int y -> boolean (x <= y) | _ -> not_integers "<=" a b

let[@inline] primitive_greater a b =
  match (a, b) with V_Int x, V_Int y -> boolean (x > y) | _ -> not_integers ">" a b

let[@inline] primitive_greater_equal a b =
  match (a, b) with V_Int x, V_Int y -> boolean (x >= y) | _ -> not_integers ">=" a b

(* Whether two vectors are of one class already. From now on they are, so `==` ends on cycles. *)
let join leaders left right =
  let rec leader id =
    match Hashtbl.find_opt leaders id with
    | Some next when next <> id ->
      let further = Hashtbl.find leaders next in
      Hashtbl.replace leaders id further;
      leader further
    | _ -> id
  in
  let first = leader left.id and second = leader right.id in
  let met = Hashtbl.mem leaders second in
  Hashtbl.replace leaders second second;
  Hashtbl.replace leaders first second;
  met && first = second

let rec parts_equal name leaders a b =
  match (a, b) with
  | V_Int x, V_Int y -> x = y
  | V_Bool x, V_Bool y -> x = y
  | V_Cons (x, xs), V_Cons (y, ys) -> parts_equal name leaders x y && parts_equal name leaders xs ys
  | (V_Cons _ | V_Nil), (V_Cons _ | V_Nil) -> a == b
  | V_Float x, V_Float y -> x = y
  | V_String x, V_String y -> String.equal x y
  | V_Tag c, V_Tag d -> c == d
  | V_Data (c, xs), V_Data (d, ys) -> c == d && all_equal name leaders xs ys 0
  | V_Vector x, V_Vector y ->
    join (Lazy.force leaders) x y
    || (Array.length x.items = Array.length y.items && all_equal name leaders x.items y.items 0)
  | V_Int _, _ -> type_error name "an integer" b
  | V_Bool _, _ -> type_error name "a boolean" b
  | V_Nil, _ -> type_error name "a list" b
  | _ when is_function a -> type_error name "an integer, a boolean or a list" a
  | _ -> type_error name (describe a) b

and all_equal name leaders xs ys i =
  i = Array.length xs || (parts_equal name leaders xs.(i) ys.(i) && all_equal name leaders xs ys (i + 1))

let equal name a b =
  match (a, b) with
  | V_Int x, V_Int y -> x = y
  | _ -> parts_equal name (lazy (Hashtbl.create 16)) a b

let[@inline] primitive_equal a b = boolean (equal "==" a b)
let[@inline] primitive_unequal a b = boolean (not (equal "!=" a b))
let[@inline] primitive_not = function V_Bool b -> boolean (not b) | v -> type_error "not" "a boolean" v
let[@inline] as_list name v = match v with V_Cons _ | V_Nil -> v | _ -> type_error name "a list" v
let[@inline] primitive_cons head tail = V_Cons (head, as_list "cons" tail)
let[@inline] primitive_head = function V_Cons (head, _) -> head | v -> not_a_pair "head" v
let[@inline] primitive_tail = function V_Cons (_, tail) -> tail | v -> not_a_pair "tail" v
let[@inline] primitive_null v = boolean (as_list "null" v == V_Nil)

let output = ref stdout

let primitive_print v =
  output_string !output (show v);
  output_char !output '\n';
  flush !output;
  v

let rec fold_items step result = function
  | V_Cons (item, rest) -> fold_items step (step result item) rest
  | _ -> result

let reverse list = fold_items (fun later item -> V_Cons (item, later)) V_Nil list

let map f list =
  reverse (fold_items (fun earlier item -> V_Cons (apply f item, earlier)) V_Nil (as_list "map" list))

let filter test list =
  let keep earlier item =
    match apply test item with
    | V_Bool b -> if b then V_Cons (item, earlier) else earlier
    | v -> type_error "filter" "a boolean from its test" v
  in
  reverse (fold_items keep V_Nil (as_list "filter" list))

let fold f first list =
  fold_items (fun result item -> apply (apply f result) item) first (as_list "fold" list)

let untied = V_Fun (fun _ -> unset "let rec")

let tie cell f rest =
  match cell with
  | V_Cell cell ->
    cell.tied <- (if is_function f then f else not_a_function f);
    apply rest V_Nil
  | _ -> type_error "TIE" "a cell" cell

let escape body =
  let exception Leave of value in
  let live = ref true in
  let leave v =
    if !live then raise_notrace (Leave v)
    else
      error "expired escape: an escape function is applied after its expression has returned, \
             which needs an evaluator with continuations"
  in
  Fun.protect ~finally:(fun () -> live := false) (fun () ->
      try apply body (V_Fun leave) with Leave v -> v)

(* The names in capitals are what step P turns the constructs into (sections 2.2.3 and 3.2). *)
let intrinsic = function
  | "true", _ -> V_Bool true
  | "false", _ -> V_Bool false
  | "[]", _ -> V_Nil
  | "not", _ -> V_Fun primitive_not
  | "head", _ -> V_Fun primitive_head
  | "tail", _ -> V_Fun primitive_tail
  | "null", _ -> V_Fun primitive_null
  | "print", _ -> V_Fun primitive_print
  | "+", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_add a b))
  | "-", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_subtract a b))
  | "*", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_multiply a b))
  | "/", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_divide a b))
  | "%", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_remainder a b))
  | "==", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_equal a b))
  | "!=", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_unequal a b))
  | "<", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_less a b))
  | "<=", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_less_equal a b))
  | ">", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_greater a b))
  | ">=", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_greater_equal a b))
  | "cons", _ -> V_Fun (fun a -> V_Fun (fun b -> primitive_cons a b))
  | "compose", _ -> V_Fun (fun f -> V_Fun (fun g -> V_Fun (fun x -> apply f (apply g x))))
  | "map", _ -> V_Fun (fun f -> V_Fun (fun list -> map f list))
  | "filter", _ -> V_Fun (fun test -> V_Fun (fun list -> filter test list))
  | "fold", _ -> V_Fun (fun f -> V_Fun (fun first -> V_Fun (fun list -> fold f first list)))
  | "IF", _ ->
    V_Fun (fun p -> V_Fun (fun a -> V_Fun (fun b -> apply (if is_true p then a else b) V_Nil)))
  | "SEQ", _ -> V_Fun (fun _ -> V_Fun (fun rest -> apply rest V_Nil))
  | "CELL", _ -> V_Fun (fun body -> apply body (V_Cell { tied = untied }))
  | "TIE", _ -> V_Fun (fun cell -> V_Fun (fun f -> V_Fun (fun rest -> tie cell f rest)))
  | "ESCAPE", _ -> V_Fun escape
  | "GET", tag ->
    let r = reference tag in
    V_Fun (fun _ -> store_get r)
  | "SET", tag ->
    let r = reference tag in
    V_Fun (fun v -> store_set r v)
  | digits, _ -> V_Int (int_of_string digits)
