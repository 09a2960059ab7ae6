(* Errors and the store. *)

exception Error of string

let error pattern = Printf.ksprintf (fun message -> raise (Error message)) pattern

let is_function = function
  | V_Int _ | V_Bool _ | V_Cons _ | V_Nil -> false
  | V_Float _ | V_String _ | V_Vector _ | V_Data _ | V_Tag _ -> false
  | _ -> true

let describe = function
  | V_Cons _ -> "a list"
  | V_Float _ -> "a float"
  | V_String _ -> "a string"
  | V_Vector _ -> "a vector"
  | V_Data (c, _) -> c.kind
  | V_Tag _ -> "a constructor's tag"
  | v -> if is_function v then "a function" else show v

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
