(* Printing, errors and the store. *)

let show v =
  let out = Buffer.create 16 in
  let rec add = function
    | V_Int n -> Buffer.add_string out (string_of_int n)
    | V_Bool b -> Buffer.add_string out (string_of_bool b)
    | V_Nil -> Buffer.add_string out "[]"
    | V_Cons _ as list -> add_items "[" list
    | _ -> Buffer.add_string out "<fun>"
  and add_items before = function
    | V_Cons (head, tail) ->
      Buffer.add_string out before;
      add head;
      add_items ", " tail
    | _ -> Buffer.add_char out ']'
  in
  add v;
  Buffer.contents out

exception Error of string

let error pattern = Printf.ksprintf (fun message -> raise (Error message)) pattern
let is_function = function V_Int _ | V_Bool _ | V_Cons _ | V_Nil -> false | _ -> true
let describe = function V_Cons _ -> "a list" | v -> if is_function v then "a function" else show v

let[@inline never] not_a_function v =
  error "type error: cannot apply %s, which is not a function" (describe v)

let[@inline never] type_error operation expected v =
  error "type error: `%s` needs %s, not %s" operation expected (describe v)

let[@inline never] unset tag = error "unset reference: `%s` is read before it is set" tag
let[@inline] is_true = function V_Bool b -> b | v -> type_error "if" "a boolean" v

let memoize make =
  let known = Hashtbl.create 16 in
  fun key ->
    if not (Hashtbl.mem known key) then Hashtbl.add known key (make key);
    Hashtbl.find known key

(* A tag is resolved to its reference at load. No program can get hold of [nothing]. *)
let nothing = V_Cell { tied = V_Nil }
let reference = memoize (fun tag -> { tag; content = nothing })
let[@inline] store_get r = if r.content == nothing then unset r.tag else r.content

let[@inline] store_set r v =
  r.content <- v;
  v
