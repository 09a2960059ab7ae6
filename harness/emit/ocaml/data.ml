  | V_Float of float
  | V_String of string (* four bytes for each code point, the highest first *)
  | V_Vector of vector
  | V_Data of constructor * value array
  | V_Tag of constructor

and vector = { id : int; items : value array; mutable is_being_printed : bool }

(* That of a tuple has no name. [kind] is what a message calls its values. *)
and constructor = { serial : int; arity : int; name : string; kind : string }
