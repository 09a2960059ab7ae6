(* An interpreter without variables, and one program for it, written by `varelim emit`. It follows
   Cohen, Giavitto and Michel, "Variable elimination for building interpreters", sections 2.2 and 3.2.

       ocamlopt x.ml -o x && ./x INTEGER... *)

[@@@warning "-unused-var"]

type value =
  | V_Int of int
  | V_Bool of bool
  | V_Fun of (value -> value)
  | V_Cons of value * value
  | V_Nil
  | V_Cell of { mutable tied : value } (* a name of a let rec: it acts as the function tied to it *)
{{data.ml}}
type reference = { tag : string; mutable content : value }

{{printing.ml}}
{{errors.ml}}
let rec apply_other f v =
  match f with
  | V_Fun f -> f v
  | V_Cell cell -> apply_other cell.tied v
  | _ -> not_a_function f

let[@inline] apply f v = match f with V_Fun f -> f v | _ -> apply_other f v

(* The paper's pattern `fun (V_Fun f) -> ...`, except that a wrong operand fails only if applied. *)
let[@inline never] deferred f = Sys.opaque_identity (fun v -> apply_other f v)
let[@inline] unwrap f = match f with V_Fun f -> f | _ -> deferred f

(* Step E. OCaml leaves the order of operands open, so every application is named by a let. *)

type m_expr = M_Const of value | M_App of m_expr * m_expr

let rec eval = function
  | M_Const v -> v
  | M_App (e1, e2) ->
    let f = eval e1 in
    let v = eval e2 in
    apply f v

{{hosts.ml}}
{{library.ml}}
{{words.ml}}
(* The combinators. *)

{{combinators}}
(* Code is in postfix form. "@" is an application, and "@@" one that is evaluated here, in advance,
   because its combinator still lacks an argument (section 2.3.2). *)
let load text =
  let named = Hashtbl.of_seq (Array.to_seq combinators) in
  let step stack word =
    match (word, stack) with
    | ("@", ""), e2 :: e1 :: rest -> M_App (e1, e2) :: rest
    | ("@@", ""), M_Const v :: M_Const f :: rest -> M_Const (apply f v) :: rest
    | (name, ""), _ when Hashtbl.mem named name -> M_Const (Hashtbl.find named name) :: stack
    | _ -> M_Const (constant word) :: stack
  in
  let code = List.hd (fold_words step [] text) in
  fun () -> eval code

{{driver}}
