(* The classical interpreter, and one program for it, written by `varelim emit`. It follows Cohen,
   Giavitto and Michel, "Variable elimination for building interpreters", sections 2.1 and 3.1.

       ocamlopt x.ml -o x && ./x INTEGER... *)

type value =
  | V_Int of int
  | V_Bool of bool
  | V_Fun of (value -> value)
  | V_Closure of string * expr * environment
  | V_Cons of value * value
  | V_Nil
  | V_Cell of { mutable tied : value } (* a name of a let rec: it acts as the function tied to it *)
{{data.ml}}
and expr =
  | E_Const of value
  | E_Var of string
  | E_Abs of string * expr
  | E_App of expr * expr
  | E_If of expr * expr * expr
  | E_Get of reference
  | E_Set of reference * expr

and environment = Empty | Binding of string * value * environment

and reference = { tag : string; mutable content : value }

{{printing.ml}}
{{errors.ml}}
(* Interned names are equal only if they are one string. Polymorphic is how List.assoc compares. *)
type names = Strings | Interned | Polymorphic

let names = {{names}}

let[@inline] same_name (a : string) (b : string) =
  if names == Interned then a == b
  else if names == Strings then String.equal a b
  else compare (Obj.repr a) (Obj.repr b) = 0

let rec env_assoc name = function
  | Binding (bound, v, outer) -> if same_name bound name then v else env_assoc name outer
  | Empty -> assert false

(* OCaml leaves the order of operands open, so each is named by a let. A constant or a variable in
   an application is evaluated in place, which saves a call. *)
let rec eval env = function
  | E_Const v -> v
  | E_Var x -> env_assoc x env
  | E_Abs (x, e) -> V_Closure (x, e, env)
  | E_App (e1, e2) -> (
    let f = match e1 with E_Const v -> v | E_Var x -> env_assoc x env | _ -> eval env e1 in
    let v = match e2 with E_Const v -> v | E_Var x -> env_assoc x env | _ -> eval env e2 in
    match f with
    | V_Closure (x, e, outer) -> eval (Binding (x, v, outer)) e
    | V_Fun f -> f v
    | _ -> apply f v)
  | E_If (e1, e2, e3) -> if is_true (eval env e1) then eval env e2 else eval env e3
  | E_Get r -> store_get r
  | E_Set (r, e) -> store_set r (eval env e)

and apply f v =
  match f with
  | V_Closure (x, e, outer) -> eval (Binding (x, v, outer)) e
  | V_Fun f -> f v
  | V_Cell cell -> apply cell.tied v
  | _ -> not_a_function f

{{hosts.ml}}
{{library.ml}}
{{words.ml}}
(* Code is in postfix form, and "@" is an application. *)
let load text =
  let name = if names == Interned then memoize Fun.id else Fun.id in
  let step stack word =
    match (word, stack) with
    | ("var", x), _ -> E_Var (name x) :: stack
    | ("abs", x), e :: rest -> E_Abs (name x, e) :: rest
    | ("@", ""), e2 :: e1 :: rest -> E_App (e1, e2) :: rest
    | ("if", ""), e3 :: e2 :: e1 :: rest -> E_If (e1, e2, e3) :: rest
    | ("get", tag), _ -> E_Get (reference tag) :: stack
    | ("set", tag), e :: rest -> E_Set (reference tag, e) :: rest
    | _ -> E_Const (constant word) :: stack
  in
  let code = List.hd (fold_words step [] text) in
  fun () -> eval Empty code

{{driver}}
