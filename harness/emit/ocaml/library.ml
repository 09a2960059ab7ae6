(* The library. varelim takes a function to be here if [library] has a case of its name. *)

let heap_limit = ref max_int

(* One block may pass the limit long before the collector looks. *)
let require_room ~words = if words > !heap_limit / 8 then raise Out_of_memory
let[@inline] integer name = function V_Int n -> n | v -> type_error name "an integer" v
let[@inline] real name = function V_Float x -> x | v -> type_error name "a float" v
let[@inline] points name = function V_String text -> text | v -> type_error name "a string" v
let[@inline] items name = function V_Vector v -> v.items | v -> type_error name "a vector" v
let[@inline] tagged name = function V_Tag c -> c | v -> type_error name "a constructor's tag" v

let[@inline never] bad_index name i length =
  error "bad index: `%s` is given %d, and the length is %d" name i length

let[@inline] index name v length =
  let i = integer name v in
  if i < 0 || i >= length then bad_index name i length else i

let string_built fill =
  let out = Buffer.create 16 in
  fill out;
  V_String (Buffer.contents out)

let string_of_utf_8 bytes =
  let rec decode out at =
    if at < String.length bytes then begin
      let first = Char.code bytes.[at] in
      let more = if first < 0x80 then 0 else if first < 0xE0 then 1 else if first < 0xF0 then 2 else 3 in
      let point = ref (if more = 0 then first else first land (0x3F lsr more)) in
      for i = 1 to more do
        point := (!point lsl 6) lor (Char.code bytes.[at + i] land 0x3F)
      done;
      add_point out !point;
      decode out (at + more + 1)
    end
  in
  string_built (fun out -> decode out 0)

let substring s first last =
  let text = points "substring" s in
  let boundary = function
    | V_Int i when i = point_count text -> i
    | v -> index "substring" v (point_count text)
  in
  let first = boundary first in
  let last = boundary last in
  if last < first then error "bad index: `substring` cannot go from %d back to %d" first last
  else V_String (String.sub text (4 * first) (4 * (last - first)))

let string_append a b =
  let left = points "string_append" a in
  let right = points "string_append" b in
  require_room ~words:((String.length left + String.length right) / 8);
  V_String (left ^ right)

let raise_error = function
  | V_String text ->
    let out = Buffer.create 16 in
    iter_points (fun point -> add_utf_8 out (if point = 0 then 0xFFFD else point)) text;
    error "error: %s" (Buffer.contents out)
  | v -> error "error: %s" (show v)

let vectors_made = ref 0

let make_vector length item =
  match length with
  | V_Int n when n >= 0 ->
    require_room ~words:n;
    incr vectors_made;
    V_Vector { id = !vectors_made; items = Array.make n item; is_being_printed = false }
  | v -> type_error "vector" "a length of 0 or more" v

(* What `match` is lowered to. No test fails: to a value of another type it says no. *)

let[@inline] make_data name tag fields =
  let c = tagged name tag in
  if c.arity = Array.length fields then V_Data (c, fields)
  else error "type error: `%s` is given %s, which has %d fields" name (show tag) c.arity

let rec take_fields name tag count earlier =
  if count = 0 then make_data name tag (Array.of_list (List.rev earlier))
  else V_Fun (fun field -> take_fields name tag (count - 1) (field :: earlier))

let rank = function
  | V_Int _ -> 0
  | V_Bool b -> if b then 2 else 1
  | V_Nil -> 3
  | V_Cons _ -> 4
  | V_Float x when not (Float.is_nan x) -> 5
  | V_String _ -> 6
  | V_Data _ | V_Tag _ -> 7
  | _ -> 8

let sorts_before a b =
  match (a, b) with
  | V_Int x, V_Int y -> x < y
  | V_Float x, V_Float y when rank a = rank b -> x < y
  | V_String x, V_String y -> if point_count x = point_count y then x < y else point_count x < point_count y
  | (V_Tag c | V_Data (c, _)), (V_Tag d | V_Data (d, _)) -> c.serial < d.serial
  | _ -> rank a < rank b

let is_literal literal v =
  match (literal, v) with
  | V_Int x, V_Int y -> x = y
  | V_Bool x, V_Bool y -> x = y
  | V_Nil, V_Nil -> true
  | V_Float x, V_Float y -> x = y
  | V_String x, V_String y -> String.equal x y
  | _ -> false

let outline = function
  | V_Data ({ name = ""; _ }, _) -> "this tuple"
  | V_Data (c, _) -> "`" ^ c.name ^ if c.arity > 0 then " ...`" else "`"
  | V_Cons _ -> "this list"
  | V_Float _ as v -> show v
  | V_String text as v when point_count text <= 60 -> show v
  | v -> describe v

(* Each case writes out its closures, since OCaml inlines no function that makes one. *)
let library name =
  match name with
  | "abs" -> V_Fun (fun a -> let n = integer name a in if n = min_int then overflow name else V_Int (abs n))
  | "min" -> V_Fun (fun a -> V_Fun (fun b -> let x = integer name a in if x < integer name b then a else b))
  | "max" -> V_Fun (fun a -> V_Fun (fun b -> let x = integer name a in if x < integer name b then b else a))
  | "length" -> V_Fun (fun list -> V_Int (fold_items (fun count _ -> count + 1) 0 (as_list name list)))
  | "reverse" -> V_Fun (fun list -> reverse (as_list name list))
  | "append" ->
    V_Fun (fun a -> V_Fun (fun b ->
        let backwards = reverse (as_list name a) in
        fold_items (fun later item -> V_Cons (item, later)) (as_list name b) backwards))
  | "+." -> V_Fun (fun a -> V_Fun (fun b -> let x = real name a in V_Float (x +. real name b)))
  | "-." -> V_Fun (fun a -> V_Fun (fun b -> let x = real name a in V_Float (x -. real name b)))
  | "*." -> V_Fun (fun a -> V_Fun (fun b -> let x = real name a in V_Float (x *. real name b)))
  | "/." -> V_Fun (fun a -> V_Fun (fun b -> let x = real name a in V_Float (x /. real name b)))
  | "<." -> V_Fun (fun a -> V_Fun (fun b -> let x = real name a in boolean (x < real name b)))
  | "<=." -> V_Fun (fun a -> V_Fun (fun b -> let x = real name a in boolean (x <= real name b)))
  | ">." -> V_Fun (fun a -> V_Fun (fun b -> let x = real name a in boolean (x > real name b)))
  | ">=." -> V_Fun (fun a -> V_Fun (fun b -> let x = real name a in boolean (x >= real name b)))
  | "sqrt" -> V_Fun (fun a -> V_Float (sqrt (real name a)))
  | "sin" -> V_Fun (fun a -> V_Float (sin (real name a)))
  | "cos" -> V_Fun (fun a -> V_Float (cos (real name a)))
  | "to_float" -> V_Fun (fun a -> V_Float (float_of_int (integer name a)))
  | "truncate" ->
    V_Fun (fun a ->
        let x = real name a in
        if x >= -0x1p62 && x < 0x1p62 then V_Int (truncate x) else overflow name)
  | "string_length" -> V_Fun (fun s -> V_Int (point_count (points name s)))
  | "string_get" ->
    V_Fun (fun s -> V_Fun (fun i ->
        let text = points name s in
        V_Int (point_at text (index name i (point_count text)))))
  | "string_of_code" ->
    V_Fun (function
        | V_Int point when Uchar.is_valid point -> string_built (fun out -> add_point out point)
        | v -> type_error name "a code point" v)
  | "substring" -> V_Fun (fun s -> V_Fun (fun first -> V_Fun (fun last -> substring s first last)))
  | "string_append" -> V_Fun (fun a -> V_Fun (fun b -> string_append a b))
  | "show" -> V_Fun (fun v -> string_of_utf_8 (show v))
  | "error" -> V_Fun raise_error
  | "vector" -> V_Fun (fun length -> V_Fun (fun item -> make_vector length item))
  | "vector_length" -> V_Fun (fun v -> V_Int (Array.length (items name v)))
  | "vector_get" ->
    V_Fun (fun v -> V_Fun (fun i -> let all = items name v in all.(index name i (Array.length all))))
  | "vector_set" ->
    V_Fun (fun v -> V_Fun (fun i -> V_Fun (fun item ->
        let all = items name v in
        all.(index name i (Array.length all)) <- item;
        item)))
  | "is_a" ->
    V_Fun (fun tag -> V_Fun (fun v ->
        let c = tagged name tag in
        boolean (match v with V_Data (d, _) -> c == d | _ -> false)))
  | "field" ->
    V_Fun (fun i -> V_Fun (function
        | V_Data (_, fields) -> fields.(index name i (Array.length fields))
        | v -> type_error name "data or a tuple" v))
  | "is_cons" -> V_Fun (fun v -> boolean (rank v = 4))
  | "is_literal" -> V_Fun (fun literal -> V_Fun (fun v -> boolean (is_literal literal v)))
  | "sorts_before" -> V_Fun (fun a -> V_Fun (fun b -> boolean (sorts_before a b)))
  | "no_match" -> V_Fun (fun v -> error "no matching arm: no pattern fits %s" (outline v))
  | _ -> invalid_arg name

(* The function that takes a tag and then [count] fields. *)
let maker count =
  let name = "new" ^ string_of_int count in
  match count with
  | 1 -> V_Fun (fun t -> V_Fun (fun a -> make_data name t [| a |]))
  | 2 -> V_Fun (fun t -> V_Fun (fun a -> V_Fun (fun b -> make_data name t [| a; b |])))
  | 3 -> V_Fun (fun t -> V_Fun (fun a -> V_Fun (fun b -> V_Fun (fun c -> make_data name t [| a; b; c |]))))
  | _ -> V_Fun (fun t -> take_fields name t count [])
