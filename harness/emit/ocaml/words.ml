(* A word of code is a kind, and may have a name after a colon. *)
let word text =
  match String.index_opt text ':' with
  | Some at -> (String.sub text 0 at, String.sub text (at + 1) (String.length text - at - 1))
  | None -> (text, "")

let fold_words step first text =
  List.fold_left (fun result text -> step result (word text)) first (String.split_on_char ' ' text)

(* %20 is a space. *)
let unescape text =
  let out = Buffer.create (String.length text) in
  let rec from at =
    if at = String.length text then Buffer.contents out
    else if text.[at] <> '%' then (Buffer.add_char out text.[at]; from (at + 1))
    else (Buffer.add_uint8 out (int_of_string ("0x" ^ String.sub text (at + 1) 2)); from (at + 3))
  in
  from 0

let constructor =
  memoize (fun text ->
      match List.map unescape (String.split_on_char ':' text) with
      | [ serial; arity; name; kind ] ->
        { serial = int_of_string serial; arity = int_of_string arity; name; kind }
      | _ -> invalid_arg text)

let constant = function
  | "fn", name -> library name
  | "new", count -> maker (int_of_string count)
  | "float", digits -> V_Float (float_of_string digits)
  | "string", text -> string_of_utf_8 (unescape text)
  | "tag", text -> V_Tag (constructor text)
  | "only", text -> V_Data (constructor text, [||])
  | word -> intrinsic word

(* How a computation ends: "ok" and its value, or else a status and a message. *)
let attempt ~heap_bytes compute =
  heap_limit := heap_bytes;
  let alarm = Gc.create_alarm (fun () -> require_room ~words:(Gc.quick_stat ()).heap_words) in
  let outcome =
    try ("ok", show (compute ())) with
    | Error message -> ("error", message)
    | Stack_overflow -> ("depth", "recursion too deep: the stack is full")
    | Out_of_memory -> ("memory", "out of memory: the heap is full")
  in
  Gc.delete_alarm alarm;
  outcome
